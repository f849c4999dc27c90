import type { z } from 'zod';
import type { firebaseSettings } from '../../lib/features/accounts/routes/sessions.js';
import type { creditChange, user } from '../../lib/features/accounts/schemas.js';
import type { botCheckSettings } from '../../lib/features/bots/routes.js';
import type { notice } from '../../lib/features/cards/routes/admin.js';
import type { adminItem, item, itemChange } from '../../lib/features/catalogue/schemas.js';
import type {
  adminLine,
  demand,
  lineChange,
  place,
  publicLine,
} from '../../lib/features/line/schemas.js';
import type { look, lookChange } from '../../lib/features/look/schemas.js';
import type { mailFailure, mailState } from '../../lib/features/mail/schemas.js';
import type { webhook, webhookChange } from '../../lib/features/notices/schemas.js';
import type { adminOrder, line, order, orderChange } from '../../lib/features/orders/schemas.js';
import type { saleSummary } from '../../lib/features/orders/routes/sales.js';
import type { banChange } from '../../lib/features/people/schemas.js';
import type { warning } from '../../lib/features/reports/routes/warnings.js';
import type { sale, saleChange } from '../../lib/features/sales/schemas.js';
export type { Stats } from '../../lib/features/orders/routes/stats.js';
export type { AuditReport } from '../../lib/features/reports/routes/audit.js';

// Taken from the server's own schemas, so that a change to the API fails the pages' type check.
export type Line = z.infer<typeof line>;
export type Item = z.infer<typeof item>;
export type DescribedItem = Item & { description?: string };
export type AdminItem = z.infer<typeof adminItem>;
export type Order = z.infer<typeof order>;
export type OrderLine = Order['lines'][number];
export type AdminOrder = z.infer<typeof adminOrder>;
export type Sale = z.infer<typeof sale>;
export type SaleSummary = z.infer<typeof saleSummary>;
export type Look = z.infer<typeof look>;
export type Place = z.infer<typeof place>;
export type PublicLine = z.infer<typeof publicLine>;
export type AdminLine = z.infer<typeof adminLine>;
export type Demand = z.infer<typeof demand>;
export type User = z.infer<typeof user>;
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
