import { z } from 'zod';
import { Refusal, refusing, type Command, type Outcome } from '../../engine/index.js';
import { RawReply } from '../../http/reply.js';
import { route, type Route, type UserCall } from '../../http/route.js';
import { openingEvent } from './calendar.js';
import { command } from './commands.js';
import { maxPictureBytes, slots, type Slot } from './model.js';
import { pictureIn, pictureTypes } from './picture-file.js';
import { lookOf } from './queries.js';
import { look, lookEdit } from './schemas.js';
import { lookView, type LookReply } from './views.js';

const byManager = { access: 'root', role: 'manager', reply: look } as const;
const titles = { logo: 'Logo', cover: 'Cover' };

/** Safari on a phone offers to add an event only if it is `inline`. Other browsers save it anyway. */
const calendarHeaders = {
  'Content-Type': 'text/calendar; charset=utf-8',
  'Content-Disposition': 'inline; filename="opening.ics"',
};

async function change(call: UserCall, made: Command<LookReply>): Promise<Outcome<LookReply>> {
  const outcome = await call.submit(made);
  call.services.store.meta.outdate();
  return outcome;
}

function pictureRoutes(slot: Slot): Route[] {
  return [
    route(`set${titles[slot]}`, `POST /admin/look/${slot}`, {
      ...byManager,
      summary: `Makes the picture in the body the shop's ${slot}, and deletes the one before`,
      bodyIsRaw: true,
      maxFileBytes: maxPictureBytes,
      fileTypes: pictureTypes,
      refusals: ['INVALID_PICTURE'],
      async handle(call) {
        const picture = await pictureIn(call.body as unknown as Buffer);
        if (picture instanceof Refusal) return call.submit(refusing(picture.code, picture.detail));
        return change(call, command('setPicture', { slot, picture, by: call.by }));
      },
    }),
    route(`remove${titles[slot]}`, `DELETE /admin/look/${slot}`, {
      ...byManager,
      summary: `Deletes the shop's ${slot}`,
      handle: (call) => change(call, command('setPicture', { slot, picture: null, by: call.by })),
    }),
  ];
}

export const lookRoutes = [
  route('getLook', 'GET /look', {
    summary: "The shop's name, pictures, colours, introduction and links",
    access: 'anyone',
    reply: look,
    handle: async ({ services, meta }) => lookView(await lookOf(services.store, meta)),
  }),
  route('getOpening', 'GET /sale/opening.ics', {
    summary: "The sale's opening as an iCalendar event, for a buyer's calendar",
    access: 'anyone',
    reply: z.string(),
    refusals: ['SALE_NOT_FOUND'],
    async handle({ req, meta, services: { config, store } }) {
      const shop = { name: (await lookOf(store, meta)).name, url: `${config.publicUrl}/shop/` };
      const isChinese = req.acceptsLanguages('en', 'zh') === 'zh';
      const event = openingEvent(meta, shop, isChinese, store.clock.now());
      if (!event) return new Refusal('SALE_NOT_FOUND', 'the sale has no opening time');
      return new RawReply(200, calendarHeaders, event);
    },
  }),
  route('changeLook', 'PATCH /admin/look', {
    ...byManager,
    summary: 'Changes the parts of the look that it is given; null clears one',
    body: lookEdit,
    handle(call) {
      const { terms_url, returns_url, contact_url, ...rest } = call.body;
      const links = { termsUrl: terms_url, returnsUrl: returns_url, contactUrl: contact_url };
      return change(call, command('editLook', { edit: { ...rest, ...links }, by: call.by }));
    },
  }),
  ...slots.flatMap(pictureRoutes),
];
