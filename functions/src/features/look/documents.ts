import { Collection, plain } from '../../engine/pure.js';
import type { Look, Picture } from './model.js';

declare module '../../engine/db/meta.js' {
  interface Meta {
    /** Changes with the look, so that instances know when to read it again. Absent if none was set. */
    readonly lookId?: string;
  }
}

export const lookKey = new Collection('look', plain<Look>()).key('shop');

/** By slot, so that a picture's successor overwrites it and none can be left behind. */
export const pictures = new Collection('look', plain<Picture>());
