import { say } from '../common/language.js';
import { words as common } from '../common/words.js';

/** All that the storefront says, but for the API's own messages. Amounts arrive formatted. */
export const words = {
  ...common,
  untitled: say('Rush Shop', 'Rush Shop'),
  hello: say(
    (name: string) => `Hello, ${name}`,
    (name) => `你好，${name}`,
  ),
  balance: say('Balance', '余额'),
  newSale: say('The shop has moved on to its next sale.', '商店已进入新一轮抢购。'),

  aboutShop: say('About the shop', '关于本店'),
  terms: say('Terms', '条款'),
  returns: say('Returns', '退换货'),
  contact: say('Contact', '联系我们'),

  products: say('Products', '商品'),
  search: say('Search', '搜索'),
  nothingOnSale: say('Nothing is on sale yet.', '暂无在售商品。'),
  noMatch: say('Nothing matches that search.', '没有找到相关商品。'),
  noSuchProduct: say('This product is not on sale', '该商品未在售'),
  whyNoProduct: say(
    'It may have been taken off sale, or the link may be wrong.',
    '它可能已经下架，也可能是链接有误。',
  ),
  comingSoon: say('Coming soon', '即将上线'),
  comeBack: say(
    'We are getting the next drop ready. Come back soon.',
    '我们正在准备下一轮抢购，敬请期待。',
  ),
  onlyPreview: say(
    'This is a preview, so nobody can sign in or buy here.',
    '当前为预览，无法登录或购买。',
  ),
  seeProducts: say('See what is on sale', '查看在售商品'),
  addToCalendar: say('Add to calendar', '添加到日历'),
  from: say(
    (price: string) => `From ${price}`,
    (price) => `${price} 起`,
  ),
  left: say(
    (units: string) => `Only ${units} left`,
    (units) => `仅剩 ${units} 件`,
  ),
  soldOut: say('Sold out', '已售罄'),
  noneNow: say('None left now', '暂时无货'),
  reserved: say('All reserved', '已全部被预订'),
  heldForYou: say('Held for you', '已为你保留'),
  offSale: say('No longer on sale', '已下架'),
  limit: say(
    (units: number) => `Limit ${units} per order`,
    (units) => `每单限购 ${units} 件`,
  ),
  productLimit: say(
    (units: number) => `Limit ${units} per order, in any size`,
    (units) => `每单限购 ${units} 件，不分规格`,
  ),
  options: say('Size or style', '规格'),
  choose: say('Choose', '选择规格'),
  chooseFirst: say('Choose a size or style', '请选择规格'),
  add: say('Add', '加入购物车'),
  addToCart: say('Add to cart', '加入购物车'),
  addAsWell: say('Add it as well', '再加一件'),
  waitFor: say('Wait for it', '候补'),
  aboutWaiting: say(
    'With this in your cart and a place in the line, you are on its waiting list.',
    '将它加入购物车并参加排队，即进入该商品的候补名单。',
  ),
  switchTo: say(
    (size: string) => `Switch to ${size}`,
    (size) => `换成 ${size}`,
  ),
  switchFrom: say(
    (from: string, to: string) => `Switch from ${from} to ${to}`,
    (from, to) => `把 ${from} 换成 ${to}`,
  ),
  close: say('Close', '关闭'),
  allInCart: say('All in your cart', '库存已全部加入'),
  atLimit: say('Limit reached', '已达限购数量'),
  cartIsFull: say('Cart is full', '购物车已满'),
  hasOrder: say('You have an order', '你已有订单'),

  checkout: say('Checkout', '结算'),
  show: say('Show', '展开'),
  hide: say('Hide', '收起'),
  cart: say('Your cart', '购物车'),
  units: say(
    (held: number, most: number) => `${held} of ${most} ${most === 1 ? 'unit' : 'units'}`,
    (held, most) => `${held} / ${most} 件`,
  ),
  isEmpty: say('Your cart is empty.', '购物车是空的。'),
  emptyCart: say(
    'Your cart is empty. Stock is yours only once you order.',
    '购物车是空的。下单后才会为你保留库存。',
  ),
  remove: say('Remove', '移除'),
  removeOne: say(
    (name: string) => `Remove one ${name}`,
    (name) => `移除一件 ${name}`,
  ),
  repriced: say(
    (was: string, now: string) => `Was ${was}, now ${now} each`,
    (was, now) => `单价由 ${was} 变为 ${now}`,
  ),
  pricesChanged: say('A price has changed since you added it.', '加入购物车后，商品价格有变动。'),
  accept: say(
    (total: string) => `Accept the new total, ${total}`,
    (total) => `接受新的总价 ${total}`,
  ),
  removeToOrder: say('Remove some to order', '请先移除部分商品'),
  notOpen: say('Not open yet', '尚未开售'),
  placeOrder: say('Place order', '提交订单'),

  order: say('Your order', '你的订单'),
  orderNumber: say('Order number', '订单号'),
  myOrders: say('My orders', '我的订单'),
  noOrders: say('You have not ordered anything yet.', '你还没有订单。'),
  timeToPay: say('Time left to pay', '剩余支付时间'),
  pay: say(
    (total: string) => `Pay ${total}`,
    (total) => `支付 ${total}`,
  ),
  cancelOrder: say('Cancel order', '取消订单'),
  thanks: say('Thank you. Your order is paid.', '订单已支付，感谢购买。'),
  fulfilled: say(
    (at: string) => `Your order was fulfilled on ${at}.`,
    (at) => `订单已于 ${at} 发货。`,
  ),
  reference: say(
    (text: string) => `Reference: ${text}`,
    (text) => `发货单号：${text}`,
  ),
  shipsTo: say('Delivery address', '收货地址'),
  card: {
    about: say("You pay by card on Stripe's page.", '将前往 Stripe 页面用银行卡支付。'),
    aboutWithAddress: say(
      "You give your card and delivery address on Stripe's page.",
      '将前往 Stripe 页面填写银行卡和收货地址。',
    ),
    opening: say('Opening…', '正在打开…'),
    queued: say(
      'Card payments are busy. Your order is kept, and so is your time to pay. Stay here, and the payment page will open by itself.',
      '支付服务繁忙。订单和支付时间都会为你保留，请留在本页，支付页面将自动打开。',
    ),
    inQueue: say(
      (wait: string) =>
        `You are in the queue for the payment page: about ${wait}. Your order is kept, and so is your time to pay. Stay here, and it will open by itself.`,
      (wait) =>
        `正在排队打开支付页面，约需 ${wait}。订单和支付时间都会为你保留，请留在本页，支付页面将自动打开。`,
    ),
    seconds: say(
      (count: number) => `${count} seconds`,
      (count) => `${count} 秒`,
    ),
    minutes: say(
      (count: number) => `${count} minutes`,
      (count) => `${count} 分钟`,
    ),
    confirming: say('Checking your payment…', '正在确认支付结果…'),
    unconfirmed: say(
      'Your payment cannot be checked just now. If you have paid, it will show here, and you cannot be charged twice.',
      '暂时无法确认支付结果。如已支付，稍后会在此显示，不会重复扣款。',
    ),
    unpaid: say(
      'No payment has come through yet. Pay takes you back to the same page.',
      '尚未收到付款。点击支付可回到原支付页面。',
    ),
    overdue: say(
      'Time is up. Checking whether a payment came through…',
      '支付时间已到，正在确认是否已付款…',
    ),
    refused: say(
      (reason?: string) =>
        `This order cannot be paid by card${reason ? ` (${reason})` : ''}. Cancel it and order again, or ask the shop`,
      (reason) =>
        `该订单无法用银行卡支付${reason ? `（${reason}）` : ''}，请取消后重新下单，或联系商家`,
    ),
    outOfOrder: say(
      'The shop cannot take cards just now. Try again before your time is up, or ask the shop',
      '商家暂时无法收取银行卡付款，请在支付时间内重试，或联系商家',
    ),
    ended: say('Any card payment for it is refunded.', '如已扣款，将自动退回。'),
    refunded: say(
      'A card payment can take several days to come back.',
      '银行卡退款可能需要几天到账。',
    ),
  },
  status: {
    pending: say('Awaiting payment', '待支付'),
    paid: say('Paid', '已支付'),
    fulfilled: say('Fulfilled', '已发货'),
    cancelled: say('Cancelled', '已取消'),
    expired: say('Expired', '已超时'),
    refunded: say('Refunded', '已退款'),
  },
  ended: {
    cancelled: say('Your last order was cancelled.', '上一笔订单已取消。'),
    expired: say('Your last order expired unpaid.', '上一笔订单因超时未支付已关闭。'),
    refunded: say('Your last order was refunded.', '上一笔订单已退款。'),
  } as Partial<Record<string, string>>,

  /** By error code, where the API's message would mislead a buyer. */
  refusals: {
    ITEM_OUT_OF_LIMIT: say('That is more than one order may hold', '超出了每单的限购数量'),
    ORDER_OUT_OF_LIMIT: say('You already have an order in this sale', '你在本次抢购中已有订单'),
    NOT_YOUR_TURN: say(
      'It is not your turn, so nothing was ordered. Your cart is kept',
      '现在不是你的下单时间，订单未提交，购物车已保留',
    ),
    ITEM_NOT_ON_SALE: say(
      'Something that you have chosen is no longer on sale. If it is in your cart, remove it',
      '你选的商品中有已下架的，如在购物车中，请先移除',
    ),
    ALREADY_ENTERED: say(
      'This sale allows one account a person, and another account with your mailbox has already entered. Sign in with that one',
      '本次抢购每人限用一个账号，你的邮箱已有另一个账号参加，请用那个账号登录',
    ),
    ADDRESS_NOT_ACCEPTED: say(
      'This sale does not accept throwaway e-mail addresses. Sign in with an address that you keep',
      '本次抢购不接受临时邮箱，请用常用邮箱登录',
    ),
    ACCOUNT_BANNED: say(
      'The shop has barred this account. If you think that is a mistake, ask the shop',
      '此账号已被商家禁用，如有疑问请联系商家',
    ),
    TOO_MANY_TICKETS: say(
      'You have joined this line as many times as anyone may, and cannot join it again',
      '你加入本次排队的次数已达上限，无法再次加入',
    ),
    BOT_CHECK_FAILED: say(
      'The check for bots did not pass, so nothing has changed in the line. Try again',
      '人机验证未通过，排队信息未更新，请重试',
    ),
    BOT_CHECK_UNAVAILABLE: say(
      'The check for bots cannot be made just now, so nothing has changed in the line. Try again',
      '人机验证暂时不可用，排队信息未更新，请稍后重试',
    ),
    // Only a cancel gives up on this.
    PAYMENT_UNAVAILABLE: say(
      'The payment page could not be closed, so the order is not cancelled yet',
      '支付页面暂时无法关闭，订单尚未取消',
    ),
    PRICE_CHANGED: say('The total has changed, so nothing was ordered', '总价有变动，订单未提交'),
  } as Partial<Record<string, string>>,
};
