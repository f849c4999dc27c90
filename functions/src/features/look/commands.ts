import { commandMaker, ifAccepted, type Draft } from '../../engine/pure.js';
import { editLook, setPicture } from './rules/changes.js';
import { lookView } from './views.js';

export const commands = {
  editLook: (draft: Draft, args: Parameters<typeof editLook>[1]) =>
    ifAccepted(editLook(draft, args), lookView),
  setPicture: (draft: Draft, args: Parameters<typeof setPicture>[1]) =>
    ifAccepted(setPicture(draft, args), lookView),
};

export const command = commandMaker<typeof commands>();
