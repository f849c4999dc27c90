export const maxNameLength = 60;
export const maxIntroductionLength = 600;
export const maxLinkLength = 500;
/** In base64 it must fit one of Firestore's documents, and every visitor downloads it. */
export const maxPictureBytes = 512 * 1024;
/** A small file can hold enough pixels to exhaust a phone's memory. */
export const maxPictureSide = 4_096;

export const typefaces = ['serif', 'sans'] as const;
export const slots = ['logo', 'cover'] as const;
export type Slot = (typeof slots)[number];

/** What the operator types or picks. Each is null until it is set. */
export interface Choices {
  readonly name: string | null;
  readonly introduction: string | null;
  /** `#rrggbb`, as is the background. */
  readonly colour: string | null;
  readonly background: string | null;
  readonly typeface: (typeof typefaces)[number] | null;
  readonly termsUrl: string | null;
  readonly returnsUrl: string | null;
  readonly contactUrl: string | null;
}

/** A slot holds its picture's file name. */
export type Look = Choices & Readonly<Record<Slot, string | null>>;

export const noLook: Look = {
  name: null,
  introduction: null,
  colour: null,
  background: null,
  typeface: null,
  termsUrl: null,
  returnsUrl: null,
  contactUrl: null,
  logo: null,
  cover: null,
};

export interface Picture {
  /** A digest of its bytes, and the extension of its type. */
  readonly file: string;
  readonly base64: string;
}

export interface LookChange {
  readonly kind: 'look';
  /** Only what changed. */
  readonly set: Partial<Look>;
}
