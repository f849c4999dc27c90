import type { Language } from '../model.js';

function roughly(
  seconds: number,
  units: [seconds: string, minutes: string, hours: string],
): string {
  if (seconds < 120) return `${seconds} ${units[0]}`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 120 ? `${minutes} ${units[1]}` : `${Math.round(minutes / 60)} ${units[2]}`;
}

const en = {
  receipt: (number: string) => `Your receipt for order ${number}`,
  thanks: 'Thank you. Your order is paid.',
  expired: (number: string) => `Order ${number} has expired`,
  unpaid: 'It was not paid in time, so its items have gone back on sale.',
  cancelled: (number: string) => `Order ${number} has been cancelled`,
  released: 'Its items have gone back on sale, and there is nothing to pay.',
  refund: (number: string) => `A refund for order ${number}`,
  refundedTo: {
    balance: (amount: string) => `${amount} has gone back to your balance.`,
    stripe: (amount: string) =>
      `${amount} is being refunded to your card. Your bank may take several days to show it.`,
    outside: (amount: string) => `The shop will return ${amount} to you.`,
  },
  refundedInAll: (amount: string) => `That makes ${amount} in all for this order.`,
  restStands: 'This is a part refund. The rest of your order stands.',
  shipped: (number: string) => `Order ${number} has shipped`,
  onItsWay: 'Your order is on its way.',
  reference: (reference: string) => `Reference: ${reference}`,
  deliverTo: (address: string) => `Delivery address: ${address}`,
  item: (id: number) => `Item ${id}`,
  carrier: (carrier: string) => `Carrier: ${carrier}`,
  track: 'Track your parcel',
  discount: 'Discount',
  delivery: (rate: string) => `Delivery (${rate})`,
  tax: 'Tax',
  taxIncluded: 'Tax, included in the prices',
  total: 'Total',
  openShop: 'Open the shop',
  terms: 'Terms',
  returns: 'Returns',
  contact: 'Contact',

  turn: 'It is your turn',
  timeLeft: (seconds: number, time: string) =>
    `You have about ${roughly(seconds, ['seconds', 'minutes', 'hours'])} to place your order, until ${time}.`,
  held: 'This is held for you until then. After that it goes to the next in line.',
  orderNow: 'Order now',

  link: 'Your sign-in link',
  worksOnce: 'This link signs you in. It works once, so do not pass it on.',
  notYou: 'If you did not ask for it, you can ignore this message.',
  signIn: 'Sign in',

  test: 'A test message',
  itWorks: "The shop's mail works. Check that the link below opens the shop.",
};

const zh: typeof en = {
  receipt: (number) => `订单 ${number} 的收据`,
  thanks: '感谢惠顾，您的订单已支付。',
  expired: (number) => `订单 ${number} 已过期`,
  unpaid: '订单未按时支付，商品已重新上架。',
  cancelled: (number) => `订单 ${number} 已取消`,
  released: '商品已重新上架，您无需付款。',
  refund: (number) => `订单 ${number} 的退款`,
  refundedTo: {
    balance: (amount) => `${amount} 已退回您的余额。`,
    stripe: (amount) => `${amount} 将退回您的银行卡，到账可能需要几天。`,
    outside: (amount) => `商店将向您退还 ${amount}。`,
  },
  refundedInAll: (amount) => `此订单累计退款 ${amount}。`,
  restStands: '这是部分退款，订单的其余部分仍然有效。',
  shipped: (number) => `订单 ${number} 已发货`,
  onItsWay: '您的订单已发出。',
  reference: (reference) => `单号：${reference}`,
  deliverTo: (address) => `收货地址：${address}`,
  item: (id) => `商品 ${id}`,
  carrier: (carrier) => `承运商：${carrier}`,
  track: '查询物流',
  discount: '优惠',
  delivery: (rate) => `运费（${rate}）`,
  tax: '税费',
  taxIncluded: '税费（已含在价格中）',
  total: '合计',
  openShop: '打开商店',
  terms: '条款',
  returns: '退换货',
  contact: '联系我们',

  turn: '轮到您了',
  timeLeft: (seconds, time) =>
    `您还有约 ${roughly(seconds, ['秒', '分钟', '小时'])}可以下单，截止时间为 ${time}。`,
  held: '以下商品将为您保留至截止时间，逾期顺延给下一位。',
  orderNow: '立即下单',

  link: '您的登录链接',
  worksOnce: '打开此链接即可登录。链接仅可使用一次，请勿转发。',
  notYou: '如果这不是您本人的操作，请忽略此邮件。',
  signIn: '登录',

  test: '测试邮件',
  itWorks: '商店的邮件功能正常。请确认下方链接能打开商店。',
};

export type Words = typeof en;

export const wordsIn: Record<Language, Words> = { en, zh };
