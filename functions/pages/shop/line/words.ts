import { say } from '../../common/language.js';
import type { Place, Sale } from '../../common/types.js';
import { status } from './status.js';

/** What the storefront says of the line. Numbers arrive formatted. */
export const lineWords = {
  line: say('The line', '排队'),
  join: say('Join the line', '加入排队'),
  joinAgain: say('Join again', '重新排队'),
  signInToJoin: say('Sign in to join the line', '登录后加入排队'),
  leave: say('Leave the line', '退出排队'),
  joinToOrder: say('Join the line to order', '排队后才能下单'),
  orderInTurn: say('Order when it is your turn', '轮到你时即可下单'),

  invitation: say('This sale has a line', '本次抢购需要排队'),
  inTurns: say(
    'Buyers order in turn. When yours comes, what is in your cart is held for you.',
    '买家按顺序下单。轮到你时，购物车中的商品会为你保留。',
  ),
  noHurry: say(
    'Everyone who joins before the opening is shuffled, so there is no need to hurry.',
    '开售前加入的人将随机排序，不必抢先。',
  ),
  joined: say('You are in the line', '你已加入排队'),
  shuffling: say(
    'The line is being shuffled. Your place will show within two minutes.',
    '正在随机排序，两分钟内会显示你的位置。',
  ),
  awaitingBeacon: say('Waiting for the shuffle', '等待随机排序'),
  aboutBeacon: say(
    'The entries have been counted. Their order depends on a public random number that nobody could know beforehand. If it is late, everyone waits for it.',
    '报名人数已确定。顺序取决于一个无人能预知的公开随机数，如它延迟发布，所有人将一同等待。',
  ),
  afterEntries: say(
    'Anyone who joins from now on comes after them.',
    '此后加入的人将排在这些人之后。',
  ),
  youAreAfter: say('You joined later, so you come after them.', '你加入较晚，将排在这些人之后。'),
  position: say(
    (n: string) => `You are number ${n}`,
    (n) => `你排在第 ${n} 位`,
  ),
  keepOpen: say('Keep this page open for your turn.', '请保持本页打开，等待叫号。'),
  byMail: say(
    'You get an e-mail when it is your turn, so you need not keep this page open.',
    '轮到你时会收到邮件通知，无需保持本页打开。',
  ),
  comeBack: say(
    (turn: string) => `You will get no e-mail, so look here again. A turn lasts ${turn}.`,
    (turn) => `你不会收到邮件通知，请回到本页查看。轮到你后有 ${turn}可以下单。`,
  ),
  yourTurn: say('It is your turn', '轮到你了'),
  orderNow: say(
    'Place your order before the time is up. A turn is good for one order.',
    '请在时限内提交订单，限下一单。',
  ),
  orderBy: say(
    (time: string) => `Place your order by ${time}. A turn is good for one order.`,
    (time) => `请在 ${time} 前提交订单，限下一单。`,
  ),
  ordered: say('You have ordered', '你已下单'),
  missed: say('Your turn has ended', '你的下单时间已结束'),
  toTheBack: say('You can join again, at the back of the line.', '你可以重新排队，从队尾排起。'),
  closed: say('The line has closed', '排队已结束'),

  opensIn: say('Opens in', '距开售'),
  entriesClose: say('Entries close', '报名截止'),
  haveJoined: say('Have joined', '已加入人数'),
  entries: say('Entries', '报名人数'),
  ahead: say('Ahead of you', '前面人数'),
  wait: say('Estimated wait', '预计等待'),
  underAMinute: say('< 1 min', '< 1 分钟'),
  minutes: say(
    (n: string) => `${n} min`,
    (n) => `${n} 分钟`,
  ),
  hours: say(
    (n: string) => `${n} h`,
    (n) => `${n} 小时`,
  ),
  timeLeft: say('Time left to order', '剩余下单时间'),

  stock: {
    all_reserved: say(
      "All reserved. Other buyers' turns and unpaid orders hold the rest, and some may come back.",
      '库存已全部被预订，其他买家超时或未付款时可能释放库存。',
    ),
    sold_out: say('Sold out.', '已售罄。'),
  },
  ifUnitsReturn: {
    out: say('Join to be on the waiting list.', '加入排队即可候补。'),
    waiting: say(
      'You stay on the waiting list, and are called if units come back.',
      '你仍在候补名单中，有库存释放时将按顺序叫号。',
    ),
  },
  paused: say(
    'The line is paused. Everyone keeps their place.',
    '排队已暂停，所有人的位置都会保留。',
  ),
  fromShop: say('From the shop:', '商家通知：'),
  outOfTouch: say(
    'The shop cannot be reached, so this may be out of date. Trying again…',
    '暂时无法连接商店，以上信息可能已过时，正在重试…',
  ),

  leaving: {
    title: say('Leave the line?', '要退出排队吗？'),
    about: say(
      'You give up your place. If you join again after the opening, you go to the back.',
      '退出即放弃当前位置，开售后再加入需从队尾排起。',
    ),
    keep: say('Keep my place', '保留位置'),
    confirm: say('Give up my place', '放弃位置'),
  },
  cancelling: {
    title: say('Cancel your order?', '要取消订单吗？'),
    about: say(
      'Cancelling gives up your turn. To order again, you join at the back of the line.',
      '取消订单即放弃本轮机会，再次下单需从队尾重新排队。',
    ),
    keep: say('Keep my order', '保留订单'),
    confirm: say('Give up my turn', '取消并放弃'),
  },
};

/** What a draw says in place of those. */
const asDraw: typeof lineWords = {
  ...lineWords,
  line: say('The draw', '抽签'),
  join: say('Enter the draw', '参加抽签'),
  joinAgain: say('Enter again', '重新报名'),
  signInToJoin: say('Sign in to enter the draw', '登录后参加抽签'),
  leave: say('Leave the draw', '退出抽签'),
  joinToOrder: say('Enter the draw to order', '中签后才能下单'),
  orderInTurn: say('Order if you win', '中签后即可下单'),
  invitation: say('This sale is a draw', '本次发售采用抽签'),
  inTurns: say(
    'The draw has been made. You can still enter, behind everyone who was drawn.',
    '抽签已完成。你仍可报名，排在已抽签的人之后。',
  ),
  noHurry: say('Every entry has the same chance, however early.', '报名不分先后，机会均等。'),
  joined: say('You are in the draw', '你已参加抽签'),
  shuffling: say(
    'The draw is being made. Your place will show within two minutes.',
    '正在抽签，两分钟内会显示你的位置。',
  ),
  awaitingBeacon: say('Waiting for the draw', '等待抽签'),
  position: say(
    (n: string) => `You are number ${n} in the draw`,
    (n) => `你的抽签顺位是第 ${n} 位`,
  ),
  keepOpen: say(
    'What a winner does not buy passes down the order.',
    '中签者未购买的商品将按顺位递补。',
  ),
  byMail: say(
    'Each winner gets an e-mail, so you need not keep this page open.',
    '中签者会收到邮件通知，无需保持本页打开。',
  ),
  comeBack: say(
    (turn: string) => `You will get no e-mail, so look here again. A winner has ${turn} to order.`,
    (turn) => `你不会收到邮件通知，请回到本页查看结果。中签后有 ${turn}可以下单。`,
  ),
  yourTurn: say('You have won', '你已中签'),
  toTheBack: say('You can enter again, behind everyone else.', '你可以重新报名，排在所有人之后。'),
  closed: say('The draw has closed', '抽签已结束'),
  haveJoined: lineWords.entries,
  paused: say(
    'The draw is paused. Everyone keeps their place.',
    '抽签已暂停，所有人的顺位都会保留。',
  ),
  leaving: { ...lineWords.leaving, title: say('Leave the draw?', '要退出抽签吗？') },
};

/** Long turns in a line that nobody joined before its opening, so that nothing was drawn. */
const asFirstCome: typeof lineWords = {
  ...lineWords,
  keepOpen: say(
    'What a buyer does not order in their turn passes down the line.',
    '轮到的买家未购买的商品将按顺序递补。',
  ),
};

/** Nobody watches a page for an hour. */
export const longTurnSeconds = 3_600;

export function isDraw({ line }: Sale): boolean {
  return !!line && line.turn_seconds >= longTurnSeconds;
}

export function wordsOf(sale: Sale): typeof lineWords {
  if (!isDraw(sale)) return lineWords;
  return status.value.line?.joined_before_opening === 0 ? asFirstCome : asDraw;
}

/** A turn that holds nothing is not a win. */
export function turnHeadline(sale: Sale, { wish }: Place): string {
  return (wish.length > 0 ? wordsOf(sale) : lineWords).yourTurn;
}
