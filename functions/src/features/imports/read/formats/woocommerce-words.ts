import { headingKey } from '../../../../csv/cells.js';

// The headings that are read, in German, Spanish, French, Italian, Portuguese, Dutch, Russian,
// Japanese and Chinese. Translators reword them between releases, so some have several.
const translations = {
  type: 'Typ|Tipo|Тип|タイプ|类型',
  sku: 'Artikelnummer|UGS|COD|REF|Артикул',
  name: 'Nombre|Nom|Nome|Naam|Имя|名前|名称',
  published: 'Veröffentlicht|Publicado|Publié|Pubblicato|Gepubliceerd|Опубликован|公開済み|已发布',
  visibilityincatalog: `Sichtbarkeit im Katalog|Visibilidad en el catálogo|Visibilità nel catalogo
    |Visibilité dans le catalogue|Visibilidade no catálogo|Zichtbaarheid in catalogus
    |Видимость в каталоге|カタログでの表示|在列表页可见`,
  shortdescription: `Kurzbeschreibung|Descripción corta|Description courte|Breve descrizione
    |Descrição curta|Korte beschrijving|Korte omschrijving|Краткое описание|Короткое описание
    |簡単な説明|简短描述`,
  description: 'Beschreibung|Descripción|Descrizione|Descrição|Beschrijving|Описание|説明|描述',
  datesalepricestarts: `Datum, an dem Angebotspreis beginnt|Día en que empieza el precio rebajado
    |Date de début de promo|Data di partenza del prezzo in saldo|Startdatum actieprijs
    |Data de preço promocional começa em|Дата начала действия скидки
    |Дата начала действия продажной цены|セール価格の開始日|促销开始日期`,
  datesalepriceends: `Datum, an dem Angebotspreis endet|Día en que termina el precio rebajado
    |Date de fin de promo|Termine data del prezzo di vendita|Einddatum actieprijs
    |Data de preço promocional termina em|Дата окончания действия скидки
    |Дата окончания действия продажной цены|セール価格の終了日|促销截止日期`,
  instock: `Vorrätig?|¿Existencias?|¿En inventario?|En stock ?|Em estoque?|Op voorraad?|Наличие
    |В наличии?|在庫の有無|有货？`,
  stock: 'Lager|Bestand|Inventario|Magazzino|Estoque|Voorraad|Запасы|在庫|库存',
  soldindividually: `Nur einzeln verkaufen?|¿Vendido individualmente?|Vendre individuellement ?
    |Venduto singolarmente?|Wordt individueel verkocht?|Продано индивидуально?|個別に販売しますか ?
    |单独出售？`,
  weight: 'Gewicht|Peso|Poids|Вес|重量',
  saleprice: `Angebotspreis|Precio rebajado|Tarif promo|Prezzo in offerta|Preço promocional
    |Actieprijs|Акционная цена|セール価格|促销价格`,
  regularprice: `Regulärer Preis|Precio normal|Tarif régulier|Prezzo di listino|Preço|Preço normal
    |Reguliere prijs|Базовая цена|標準価格|常规售价`,
  // Not read, but its values may look like sizes.
  shippingclass: `Versandklasse|Clase de envío|Classe d’expédition|Classe di spedizione
    |Classe de entrega|Verzendklasse|Класс доставки|配送クラス`,
  images: 'Bilder|Imágenes|Immagine|Immagini|Imagens|Afbeeldingen|Изображения|画像|图片',
  parent: 'Übergeordnetes Produkt|Superior|Genitore|Ascendente|Hoofd|Родительский|親|父级',
};

/** From a translated heading's key to the English one's. */
export const englishKeys = new Map(
  Object.entries(translations).flatMap(([english, all]) =>
    all.split('|').map((heading) => [headingKey(heading), english] as const),
  ),
);

/** In the heading of an attribute's values, and of its name. */
export const valueWord = /val[eou]|wert|waarde|значени|値|值/i;
export const nameWord = /na+m|nom|назван|имя|名/i;
