import { say } from '../../common/language.js';

/** What the storefront says of a buyer's own wish. Names, lists and times arrive formatted. */
export const wishWords = {
  emptyCart: say(
    'Your cart is empty. What you put in it is held for you when your turn comes.',
    '购物车是空的。轮到你时，购物车中的商品会为你保留。',
  ),
  none: say(
    'You have not chosen anything. Nothing will be held for you until you add it to your cart.',
    '你还没有挑选商品。加入购物车之前，不会为你保留任何商品。',
  ),
  noneInTurn: say(
    'Nothing is held for you yet. What you add to your cart is held for the rest of your turn.',
    '目前没有为你保留商品。加入购物车后，将保留到你的下单时间结束。',
  ),
  chooseFirst: say('Put what you want in your cart.', '请把想要的商品加入购物车。'),
  chosen: say('You have chosen:', '你已选择：'),
  heldUntil: say(
    (time: string) => `Held for you until ${time}:`,
    (time) => `为你保留至 ${time}：`,
  ),
  likely: say(
    'What you have chosen is likely to last until your turn.',
    '轮到你时，你选的商品很可能还有货。',
  ),
  unlikely: say(
    'What you have chosen may run out before your turn.',
    '轮到你之前，你选的商品可能售罄。',
  ),

  short: {
    soldOut: say(
      (name: string) => `${name} has sold out.`,
      (name) => `${name} 已售罄。`,
    ),
    noneNow: say(
      (name: string) => `None left now: ${name}. Unpaid orders may come back.`,
      (name) => `${name} 暂时无货，未付款的订单可能释放库存。`,
    ),
    reserved: say(
      (name: string) => `${name} is all reserved for other buyers.`,
      (name) => `${name} 已全部为其他买家保留。`,
    ),
    tooFew: say(
      (name: string) => `There is not enough of ${name} left for you.`,
      (name) => `${name} 的剩余库存不够。`,
    ),
    offSale: say(
      (name: string) => `No longer on sale: ${name}.`,
      (name) => `${name} 已下架。`,
    ),
  },
  keepsPlace: say(
    'You keep your place, even if you switch. If it comes back, you get it before anyone behind you.',
    '你的位置会保留，更换规格也不受影响。如有库存释放，你将先于排在后面的人获得。',
  ),
  allOrNothing: say(
    'You are called only when your whole cart can be held.',
    '购物车中的商品全部有货时才会叫到你。',
  ),
  holdsUp: say(
    'If this does not come back, you get none of it.',
    '如果这件商品没有库存释放，其他商品也无法购买。',
  ),
  goWithout: say('Go on without it', '不要这件了'),

  stillFor: say('Your place is still for:', '你排队等待的仍是：'),
  emptied: say(
    'Emptying your cart does not change that. Choose something else, or give up your place.',
    '清空购物车不会改变这一点。你可以改选其他商品，或放弃位置。',
  ),
  differs: say('Your cart is not the same.', '购物车中的商品与此不同。'),
  unsent: say(
    'The line has not taken your cart, so nothing will be held for you yet.',
    '购物车尚未提交到排队中，暂时不会为你保留商品。',
  ),
  followed: say(
    'Your cart now has what you chose on another device.',
    '购物车已同步为你在其他设备上的选择。',
  ),
  followedHold: say('Your cart now has what is held for you.', '购物车已同步为你保留的商品。'),
  putBack: say('Put this back in my cart', '放回购物车'),
  useCart: say('Use my cart', '以购物车为准'),

  nowHeld: say(
    'Your turn has just come, and what you were waiting for is now held for you, so nothing was changed',
    '刚刚轮到你，你等待的商品已为你保留，因此未作更改',
  ),
  holdStays: say(
    'That cannot be held for you, so nothing has changed. What was held is still yours',
    '该商品无法为你保留，因此未作更改，原先保留的商品仍属于你',
  ),
  cannotHold: say(
    'That cannot be held for you: it has gone, or is due to someone ahead of you',
    '该商品无法为你保留：已无库存，或需先留给排在前面的人',
  ),
};
