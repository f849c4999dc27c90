// What headings and cells say in the main European and Asian languages. Every list is in the form
// that `spoken` gives: lower case, with no accents on Latin letters.

/** `isVisible`, `IS_VISIBLE` and `Is visible?` are all `is visible`. */
export function spoken(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/(?<=[a-z])\p{M}+/giu, '')
    .normalize()
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}%]+/gu, ' ')
    .trim();
}

/** `_` is a space, and `*` the rest of a word. */
function anyOf(list: string): string {
  const words = list.trim().split(/\s+/);
  return words.join('|').replaceAll('_', ' ').replaceAll('*', '\\p{L}*');
}

/** Finds one of `words` as a word, or one of `signs`, from scripts without spaces, anywhere. */
function mentions(words: string, signs: string): RegExp {
  return new RegExp(`(?<!\\p{L})(${anyOf(words)})(?!\\p{L})|${anyOf(signs)}`, 'u');
}

function is(list: string): RegExp {
  return new RegExp(`^(${anyOf(list)})$`, 'u');
}

export const yes = is(`1 true yes y on wahr ja vrai oui verdadero si vero verdadeiro sim waar sant
  tak prawda ano evet kylla да истина так 是 はい 예 네`);
export const no = is(`0 false no n off falsch nein faux non falso nao onwaar nee falskt nej nei nie
  fałsz ne hayır ei нет ложь ні 否 いいえ 아니오 아니요`);

/** A cell that says by itself that its item is for sale. */
export const shown = is(`active enabled? publish(ed)? public visible live listed online available
  show shown for_sale in_?stock both catalog search catalog_search aktiv sichtbar veroffentlicht
  actif publie en_ligne activ[oa] publicad[oa] disponible attivo pubblicato visibile ativo visivel
  actief gepubliceerd zichtbaar aktywny opublikowany активен опубликован 上架 已上架 在售 已发布
  显示 启用 公開 表示 販売中 판매중 공개`);

/** A cell that says by itself that its item is not for sale. */
export const withheld = is(`draft hidden hide private archived? inactive disabled? unpublished
  unlisted invisible offline pending scheduled deleted trash(ed)? discontinued retired unavailable
  do_not_sell coming_soon sold_?out out_?of_?stock not_(visible.*|published|active|available|for_sale) entwurf
  versteckt verborgen inaktiv archiviert ausverkauft brouillon masquee? cachee? inactif epuisee?
  borrador ocult[oa] inactiv[oa] archivad[oa] agotad[oa] bozza nascost[oa] inattivo esaurito
  rascunho inativo esgotado inactief uitverkocht szkic ukryty nieaktywny utkast dold taslak gizli
  черновик скрыт неактивен 草稿 隐藏 隱藏 下架 已下架 停售 售罄 禁用 下書き 非公開 非表示 売り切れ
  비공개 숨김 품절 판매중지`);

/** A heading under which yes means that the item is not for sale. */
export const hides = mentions(
  `hidden hide invisible archived? draft private inactive disabled unpublished unlisted deleted
  discontinued retired unavailable sold_?out out_?of_?stock not_(for_sale|visible|published|active)
  versteckt verborgen ausgeblendet entwurf inaktiv archiviert ausverkauft masquee? cachee? brouillon
  inactif ocult[oa] borrador inactiv[oa] agotado nascost[oa] bozza rascunho inativo ukryt* dold gizli
  archivee? archivad[oa] archiviat[oa] arquivad[oa] gearchiveerd скрыт* черновик архив*`,
  'アーカイブ 隐藏 隱藏 下架 草稿 停售 非公開 非表示 下書き 비공개 숨김 품절',
);

/** A heading under which no means that the item is not for sale. */
export const shows = mentions(
  `visible visibility publish(ed)? public active enabled live listed online available availability
  sellable for_sale on_?sale show display(ed)? sichtbar* veroffentlicht aktiv verfugbar visibilite
  publiee? actif en_ligne disponib* visibilidad* publicad[oa] activ[oa] visibil[ei]* pubblicat[oa]
  attiv[oa] visivel ativ[oa] zichtbaar* gepubliceerd actief widoczn* opublikowan* aktywn* synlig*
  publicerad julkaistu gorunur* aktif yayında* видим* опубликован* актив* hien_thi
  verkauflich vendable vendibi?le verkoopbaar`,
  '販売可能 上架 可见 可見 发布 發佈 显示 顯示 启用 公開 表示 掲載 공개 노출 진열 판매여부 แสดง',
);

/** Alone or after a word such as "product". A tax status is something else. */
export const status = is(`((product|item|listing|post|sales?|stock)_?)?(status|state) statut etat
  estado stato situacao durum статус состояние trang_thai (商品|销售)?(状态|狀態) 状態 ステータス
  (판매)?상태 สถานะ`);

export const size = mentions(
  `sizes? (variants?|variations?|options?)(_?\\d)?(_(values?|title))?$
  *gro(ß|ss)en? tailles? pointures? tallas? talles? tamanos?
  tagli[ae] misura tamanhos? maat maten rozmiar* storlek* størrelse* koko velikost meret marime beden
  μεγεθος μέγεθος размер* розмір* ukuran kich_(co|thuoc)`,
  '尺码 尺碼 尺寸 码数 鞋码 规格 規格 サイズ 사이즈 치수 ขนาด ไซส์',
);

/** The name of a variant itself, as in "Large". That of an option is "Size". */
export const variantName = is(`variation_name name_der_variante variantenname nom_de_la_variante
  nombre_de_la_(variante|variacion) nome_d(ell)?a_(variante|variacao) variante variacion variazione
  variacao variatie バリエーション名?`);

/** The size of something other than what the buyer chooses. */
export const otherSize = mentions(
  `file image photo picture pack package packaging parcel box carton case batch lot shipping chart
  guide system type unit name id sku count`,
  '包装 ファイル',
);

const sizeName = String.raw`(x{0,4}|[2-6]x)[sl]|m|(x+ ?|extra )?(small|large)|medium|(eu|uk|us) ?\d\d?( 5)?`;
/** One size, or a list of them. */
export const sizeValue = new RegExp(`^(${sizeName})( (${sizeName}))*$`);
/** The heading of one size's stock, such as `XL`, `Qty M` or `42`. */
export const sizeHeading = new RegExp(
  String.raw`^((size|qty|stock) )?(${sizeName}|\d\d?( 5)?)( (qty|stock))?$`,
);
export const oneSize = is(
  'one_?size regular os n_a none default(_title)? einheitsgro(ß|ss)e 均码 フリー',
);

export const price = mentions(
  `*prices? discount* markdown surcharge promo %_off *preis* rabatt* prix tarif remise precios?
  descuento oferta prezz[oi] sconto precos? desconto *prijs korting cena ceny rabat *pris hinta pret
  fiyat* indirim* τιμή цена цены ціна скидк* harga diskon gia_ban`,
  '价 價 折扣 価格 値段 割引 가격 판매가 할인 ราคา',
);

/** An amount that the buyer is not charged: what it cost, what it was, or what goes on top. */
export const otherAmount = mentions(
  `costs? wholesale purchase buy(ing)? supplier vendor trade compare was old original previous list
  regular retail msrp rrp map suggested recommended shipping delivery postage total value margin profit
  fees? per einkauf* ek uvp grundpreis* streichpreis versand* achat cout costo coste compra acquisto
  custo inkoop* zakupu закуп* себестоимость ((eco)?tax|vat)(_amount)?$`,
  '成本 进价 进货 采购 批发 原价 市场价 评价 評價 运费 原価 仕入 定価 送料 원가 정가 배송',
);
