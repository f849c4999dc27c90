import { Refusal, type Command, type Store } from '../../engine/index.js';
import { command } from './commands.js';
import { slots, type Choices, type Slot } from './model.js';
import { pictureIn } from './picture-file.js';

export type WholeLook = Partial<Choices> & Readonly<Record<Slot, Buffer>>;

/** For a sample shop, whose look is our own and so is never refused. */
export async function applyLook(store: Store, look: WholeLook, by: string): Promise<void> {
  const { logo, cover, ...edit } = look;
  const commands: Command[] = [command('editLook', { edit, by })];
  for (const slot of slots) {
    const picture = await pictureIn({ logo, cover }[slot]);
    if (picture instanceof Refusal) throw new Error(`The ${slot} was refused: ${picture.detail}`);
    commands.push(command('setPicture', { slot, picture, by }));
  }
  for (const outcome of await Promise.all(commands.map((made) => store.submit(made)))) {
    if (outcome instanceof Refusal) throw new Error(`The look was refused: ${outcome.code}`);
  }
  store.meta.outdate();
}
