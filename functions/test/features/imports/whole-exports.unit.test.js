import { expect } from 'chai';
import { stringify } from 'csv-stringify/sync';
import { productsIn } from '../../../lib/features/catalogue/products.js';
import { withEdit } from '../../../lib/features/catalogue/rules/details.js';
import { itemAs } from './export-cases.js';
import { expectRefusal, fieldsOf, fixture, items, notesOf } from './files.js';
import { MemoryShop } from './memory-shop.js';

const read = (file, options) => items(file, { currency: 'EUR', ...options });
const sample = (name, options) => read(fixture(`exports/${name}.csv`), options);
const list = (text) => text.split(/\s*\|\s*/);

const english = list(`ID|Type|SKU|GTIN, UPC, EAN, or ISBN|Name|Published|Is featured?
  |Visibility in catalog|Short description|Description|Date sale price starts|Date sale price ends
  |Tax status|Tax class|In stock?|Stock|Low stock amount|Backorders allowed?|Sold individually?
  |Weight (kg)|Length (cm)|Width (cm)|Height (cm)|Allow customer reviews?|Purchase note|Sale price
  |Regular price|Categories|Tags|Shipping class|Images|Download limit|Download expiry days|Parent
  |Grouped products|Upsells|Cross-sells|External URL|Button text|Position|Brands
  |Download 1 ID|Download 1 name|Download 1 URL|Attribute 1 name|Attribute 1 value(s)
  |Attribute 1 visible|Attribute 1 global|Attribute 2 name|Attribute 2 value(s)|Attribute 2 visible
  |Attribute 2 global|Attribute 2 default|Meta: _min_price`);

const french = list(`ID|Type|UGS|GTIN, UPC, EAN ou ISBN|Nom|Publié|Mis en avant ?
  |Visibilité dans le catalogue|Description courte|Description|Date de début de promo
  |Date de fin de promo|État de la TVA|Classe de TVA|En stock ?|Stock|Montant de stock faible
  |Autoriser les commandes de produits en rupture ?|Vendre individuellement ?|Poids (kg)
  |Longueur (cm)|Largeur (cm)|Hauteur (cm)|Autoriser les avis clients ?|Note de commande|Tarif promo
  |Tarif régulier|Catégories|Étiquettes|Classe d’expédition|Images|Limite de téléchargement
  |Jours d’expiration du téléchargement|Parent|Groupes de produits|Produits suggérés|Ventes croisées
  |URL externe|Libellé du bouton|Position|Marques|ID du téléchargement 1|Nom du téléchargement 1
  |URL du téléchargement 1|Nom de l’attribut 1|Valeur(s) de l’attribut 1|Attribut 1 visible
  |Attribut 1 global|Nom de l’attribut 2|Valeur(s) de l’attribut 2|Attribut 2 visible
  |Attribut 2 global|Attribut 2 par défaut|Méta : _min_price`);

/** A language that no table has: English in Georgian letters, but for units and acronyms. */
const unknown = english.map((heading) =>
  heading.replace(/\((kg|cm)\)|URL|GTIN|UPC|[a-z]/gi, (part) =>
    part.length > 1 ? part : String.fromCodePoint(0x10d0 + (part.codePointAt(0) % 32)),
  ),
);

const usual = {
  ...{ Type: 'simple', Published: 1, 'Is featured?': 0, 'Visibility in catalog': 'visible' },
  ...{ 'Tax status': 'taxable', 'In stock?': 1, 'Backorders allowed?': 0, Position: 0 },
  ...{ 'Sold individually?': 0, 'Allow customer reviews?': 1, Categories: 'Wear' },
  ...{ 'Regular price': '20,50', Stock: 3, 'Meta: _min_price': 9, 'Shipping class': 'Small' },
};
const size = (ID, value, more) => ({
  ...{ ID, Type: 'variation', Name: `Tee - ${value}`, Parent: 'id:1' },
  ...{ 'Attribute 1 name': 'Size', 'Attribute 1 value(s)': value, ...more },
});
const products = [
  {
    ...{
      ID: 1,
      Type: 'variable',
      Name: 'Tee',
      Stock: '',
      'Regular price': '',
      'Weight (kg)': '0,2',
    },
    ...{ 'Attribute 1 name': 'Cloth', 'Attribute 1 value(s)': 'Linen', 'Attribute 1 visible': 0 },
    ...{ 'Attribute 2 name': 'Size', 'Attribute 2 value(s)': 'S, M', 'Attribute 2 default': 'M' },
  },
  size(2, 'M', { 'Sale price': 15, 'Date sale price ends': '2001-01-31 23:59:59' }),
  size(3, 'S', { 'Sale price': '15,25', 'Shipping class': 'Large' }),
  { ID: 4, Name: 'Draft', Published: "'-1", 'Download 1 name': 'Guide' },
  { ID: 5, Name: 'Secret', 'Visibility in catalog': 'hidden' },
  { ID: 6, Name: 'Gone', 'In stock?': 0, Stock: '' },
  { ID: 7, Name: 'Book', Type: 'external' },
];

function wooExport(headings, keeps = () => true) {
  const rows = products.map((own) => english.map((key) => own[key] ?? usual[key] ?? ''));
  return stringify([headings, ...rows].map((row) => row.filter((_, at) => keeps(english[at]))));
}

const fields = ['id', 'name', 'variant', 'position', 'price', 'stock', 'onSale', 'weightGrams'];
const expected = [
  [2, 'Tee', 'M', 2, 2_050, 3, true, 200],
  [3, 'Tee', 'S', 1, 1_525, 3, true, 200],
  [4, 'Draft', null, undefined, 2_050, 3, false, null],
  [5, 'Secret', null, undefined, 2_050, 3, false, null],
  [6, 'Gone', null, undefined, 2_050, 0, true, null],
];

describe('a WooCommerce export in any language', () => {
  for (const [language, headings] of Object.entries({ english, french, unknown })) {
    it(`is read with all its columns, from a new release or an old one: ${language}`, async () => {
      for (const keeps of [() => true, (key) => !/^GTIN|^Download 1 ID/.test(key)]) {
        const sheet = await read(wooExport(headings, keeps));
        expect(fieldsOf(sheet, ...fields)).to.deep.equal(expected);
        expect(sheet.asides.map(({ name, fate }) => `${name} ${fate}`)).to.deep.equal([
          'Draft off_sale',
          'Secret off_sale',
          'Book left_out',
        ]);
      }
    });
  }

  it('is read by its headings if it has only some columns', async () => {
    const file = wooExport(french, (key) => !/^(Tax|Length|Is feat|Position)/.test(key));
    expect(fieldsOf(await read(file), ...fields)).to.deep.equal(expected);
    expect(fieldsOf(await sample('woo-spanish'), 'name', 'price', 'stock', 'onSale')).to.deep.equal(
      [
        ['Taza', 500, 4, true],
        ['Borrador secreto', 3_000, 9, false],
        ['Gorra agotada', 1_000, 0, true],
      ],
    );
  });

  it('is never read from the wrong places when any one column is left out', async () => {
    for (const missing of english.slice(2, 40)) {
      const keeps = (key) => key !== missing;
      const sheet = await read(wooExport(unknown, keeps));
      if (sheet.problemCount > 0) expectRefusal(sheet, 1, 'The header has no column for');
      else expect(sheet.rows, missing).to.eql((await read(wooExport(english, keeps))).rows);
    }
  });

  it('stops at each column that matters until it is mapped, if nothing else tells them', async () => {
    const some =
      /^(ID|Type|Name|Published|Date sale price ends|In stock|Stock|Sale|Regular|Parent)/;
    const file = wooExport(unknown, (key) => some.test(key));
    const heading = (key) => unknown[english.indexOf(key)];
    expectRefusal(await read(file), 1, 'no column for', 'price');
    const named = { id: 'ID', name: 'Name', price: 'Regular price', stock: 'Stock' };
    const rest = {
      ...{ on_sale: 'Published', sale_ends: 'Date sale price ends', in_stock: 'In stock?' },
      ...{ sale_price: 'Sale price', product: 'Parent' },
    };
    const mapOf = (keys) =>
      Object.fromEntries(Object.entries(keys).map(([field, key]) => [field, heading(key)]));
    for (const field of Object.keys(rest)) {
      const { [field]: _, ...map } = mapOf({ ...named, ...rest });
      const { problems } = await read(file, { map, defaultStock: 9 });
      expect(problems.map(({ message }) => message).join(), field).to.include(heading(rest[field]));
    }
    const sheet = await read(file, { map: mapOf({ ...named, ...rest }) });
    expect(fieldsOf(sheet, 'variant', 'price', 'onSale').slice(0, 3)).to.deep.equal([
      ['M', 2_050, true],
      ['S', 1_525, true],
      [undefined, 2_050, false],
    ]);
  });

  it('keeps its drafts and parents after a spreadsheet has respelled its numbers', async () => {
    const file = wooExport(english);
    for (const draft of ['(1)', '1-', '-1.00E+00']) {
      const saved = file.replace("'-1", draft).replace('1,variable', '1.00,Variable.');
      expect(fieldsOf(await read(saved), ...fields), draft).to.deep.equal(expected);
    }
  });

  it('is not mistaken for a list that only shares some of its headings', async () => {
    const map = { price: 'Preço', stock: 'Estoque' };
    const sheet = await read('ID,Tipo,Nome,Preço,Estoque\n1,camisa,Azul,5,2', { map });
    expect(fieldsOf(sheet, 'id', 'price')).to.deep.equal([[1, 500]]);
  });
});

describe("a WooCommerce product's sizes", () => {
  it("are offered in the parent's order, whatever their ids", async () => {
    const { rows } = await sample('woo-size-order');
    const listings = rows
      .map((row) => ({ id: row.id, details: withEdit(undefined, row) }))
      .sort((a, b) => a.id - b.id);
    const [product] = productsIn({ revisions: 1, all: () => listings });
    expect(product.items.map(({ details }) => details.variant)).to.deep.equal(['S', 'M', 'L']);
    expect(product.id).to.equal(31);
  });

  it('each become an item with no stock, for a variation of any size', async () => {
    const own = '43,variation,TEE-RED-M,Tee,1,1,7,20,TEE,Colour,Red,Size,M\n';
    const file = fixture('exports/woo-any-size.csv') + own;
    const sheet = await read(file);
    expect(fieldsOf(sheet, 'variant', 'stock', 'position').join('; ')).to.equal(
      'Blue / S,0,1; Blue / M,0,2; Blue / L,0,3; Red / S,0,4; Red / L,0,6; Red / M,7,5',
    );
    expect(notesOf(sheet)).to.match(/Lines 3, 4: warning: .*no stock by size/);
    const orphans = await read(file.replace(/^40,.*\n/m, ''));
    expect(fieldsOf(orphans, 'id')).to.deep.equal([[43]]);
    expect(orphans.asides.map(({ fate }) => fate)).to.deep.equal(['left_out', 'left_out']);
  });

  it('replace an item that was once imported without them', async () => {
    const shop = new MemoryShop();
    await shop.importItems(
      'id,name,product,variant,price,stock\n41,Tee,TEE,Blue,20,5\n7,Tee,OTHER,,20,5\n8,Tee,TEE,Green,20,5\n9,Tee,,,20,5',
    );
    const plan = await shop.importItems(fixture('exports/woo-any-size.csv'));
    expect(shop.items().slice(0, 5).map(itemAs)).to.deep.equal([
      'Tee: 5 at 20',
      'Tee, Green: 5 at 20',
      'Tee: 5 at 20, off sale',
      'Tee, Blue: 5 at 20, off sale',
      'Tee, Blue / S: 0 at 20',
    ]);
    expect(plan.missing).to.have.members([7, 8]);
    expect(plan.notes.join()).to.include('item 41 sells this product without its size');
  });

  it('are warned of if the file names none', async () => {
    const file =
      'ID,Type,Name,Stock,Regular price,Parent\n1,variable,Tee,,,\n2,variation,Tee,5,9,id:1';
    expect(notesOf(await read(file))).to.include('Line 3: warning: the file does not say which');
  });

  it('are missed aloud if the file has only their parent', async () => {
    const file = `${fixture('exports/woo-long-sku.csv')}51,variable,TEE,Tee,1,1,,,`;
    expect((await read(file)).asides).to.have.length(1);
  });

  it('lose a SKU that is too long, and nothing else', async () => {
    const sheet = await sample('woo-long-sku');
    expect(fieldsOf(sheet, 'id', 'sku', 'stock')).to.deep.equal([[50, undefined, 5]]);
    expect(notesOf(sheet)).to.include('a sku was left out');
  });
});

describe('a whole Shopify export', () => {
  const others = {
    ...{ Vendor: 'Loom', Type: 'Small', Tags: 'draft', 'Option1 Name': 'Size', 'Gift Card': false },
    ...{ 'Option1 Linked To': 'product.metafields.shopify.size', 'Cost per item': 4 },
    ...{
      'Variant Compare At Price': 30,
      'Compare-at price': 30,
      'Variant Inventory Policy': 'deny',
    },
    ...{ 'Continue selling when out of stock': 'DENY', 'Unit price total measure': 250 },
    ...{ 'Variant Weight Unit': 'kg', 'Weight unit for display': 'g', 'Variant Taxable': false },
    ...{ 'Variant Requires Shipping': false, 'Variant Fulfillment Service': 'manual' },
    ...{ 'Variant Barcode': '0123', 'Variant Tax Code': 'P0', 'Google Shopping / Gender': 'M' },
    ...{ 'Size (product.metafields.shopify.size)': 's; m', 'Included / Canada': false },
    ...{ 'Price / Canada': 31, 'Compare At Price / Canada': 40, 'Image Alt Text': 'Hidden' },
  };
  const own = { Handle: 'tee', Title: 'Tee', 'Option1 Value': 'S', 'Variant Price': 20 };
  const exported = (more) =>
    stringify([{ ...own, 'Variant Inventory Qty': 2, ...others, ...more }], {
      header: true,
      cast: { boolean: String },
    });

  it('is stopped by none of its own columns', async () => {
    expect(fieldsOf(await read(exported()), 'variant', 'price')).to.deep.equal([['S', 2_000]]);
  });

  it("reads a spreadsheet's word for false, and refuses one that it does not know", async () => {
    expect(fieldsOf(await read(exported({ Published: 'FAUX' })), 'onSale')).to.deep.equal([
      [false],
    ]);
    expectRefusal(await read(exported({ Published: 'HAMIS' })), 2, 'neither yes nor no');
  });

  it('warns of a SKU that a spreadsheet has rounded, and a size that it made a date', async () => {
    const sheet = await read(exported({ 'Variant SKU': '4.0E+12', 'Option1 Value': '12-Jun' }));
    expect(fieldsOf(sheet, 'sku')).to.deep.equal([[undefined]]);
    expect(notesOf(sheet)).to.match(
      /warning: a sku in scientific[^]*warning: the variant is a date/,
    );
    const woo = fixture('exports/woo-size-order.csv').replaceAll(/TEE(-.)?/g, '4.0E+12');
    expect(fieldsOf(await read(woo), 'sku', 'product')[0]).to.deep.equal([undefined, 'id:30']);
  });

  it('warns of a price of 0, reads a padded heading, and says where the stock is', async () => {
    expect(notesOf(await sample('shopify-zero-price'))).to.match(/Line 2: warning: .*free/);
    expect(fieldsOf(await sample('shopify-padded-heading'), 'description')).to.deep.equal([
      ['Soft cotton'],
    ]);
    expectRefusal(await sample('shopify-no-qty'), 1, '--default-stock', '--set-stock');
  });
});
