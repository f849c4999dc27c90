import type { z } from 'zod';
import type { Order } from '../../lib/client/index.js';
import type { firebaseSettings } from '../../lib/features/accounts/routes/sessions.js';
import type { creditChange } from '../../lib/features/accounts/schemas.js';
import type { botCheckSettings } from '../../lib/features/bots/routes.js';
import type { notice } from '../../lib/features/cards/routes/admin.js';
import type { adminItem, itemChange } from '../../lib/features/catalogue/schemas.js';
import type { adminLine, demand, lineChange } from '../../lib/features/line/schemas.js';
import type { look, lookChange } from '../../lib/features/look/schemas.js';
import type { mailFailure, mailState } from '../../lib/features/mail/schemas.js';
import type { webhook, webhookChange } from '../../lib/features/notices/schemas.js';
import type { adminOrder, orderChange } from '../../lib/features/orders/schemas.js';
import type { saleSummary } from '../../lib/features/orders/routes/sales.js';
import type { banChange } from '../../lib/features/people/schemas.js';
import type { warning } from '../../lib/features/reports/routes/warnings.js';
import type { saleChange } from '../../lib/features/sales/schemas.js';
export type {
  DescribedItem,
  Item,
  Order,
  Place,
  Sale,
  Units as Line,
  User,
  WaitingLine as PublicLine,
} from '../../lib/client/index.js';
export type { Stats } from '../../lib/features/orders/routes/stats.js';
export type {
  Check,
  Readiness,
  Rehearsal,
  RehearsalResult,
} from '../../lib/features/setup/schemas.js';
export type { AuditReport } from '../../lib/features/reports/routes/audit.js';

// Taken from the server's own schemas, so that a change to the API fails the pages' type check.
export type AdminItem = z.infer<typeof adminItem>;
export type OrderLine = Order['lines'][number];
export type AdminOrder = z.infer<typeof adminOrder>;
export type SaleSummary = z.infer<typeof saleSummary>;
export type Look = z.infer<typeof look>;
export type AdminLine = z.infer<typeof adminLine>;
export type Demand = z.infer<typeof demand>;
export type FirebaseSettings = z.infer<typeof firebaseSettings>;
export type BotCheckSettings = z.infer<typeof botCheckSettings>;
export type PaymentNotice = z.infer<typeof notice>;
export type Warning = z.infer<typeof warning>;
export type MailState = z.infer<typeof mailState>;
export type MailFailure = z.infer<typeof mailFailure>;
export type Webhook = z.infer<typeof webhook>;
export type Change = z.infer<
  | typeof itemChange
  | typeof creditChange
  | typeof orderChange
  | typeof webhookChange
  | typeof banChange
  | typeof lineChange
  | typeof lookChange
  | typeof saleChange
>;
