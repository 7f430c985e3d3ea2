"""What a heading suggests that its column is. The numbers in the column have the last word."""

from functools import lru_cache
from typing import Literal, NamedTuple

from sellthrough_service.files.words import whole_headings as whole
from sellthrough_service.files.words.spelling import Words, gist

Role = Literal[
    "date", "clock", "year", "price", "list_price", "cost", "sold", "sales", "revenue", "discount",
    "returned", "received", "stock", "code", "name", "style", "size", "colour", "brand", "category",
    "store", "place", "status", "type", "currency", "unit", "promotion", "other",
]  # fmt: skip

# fmt: off
PRICE = Words("""*price, prices, *preis, prix, precio, preço, prezzo, *prijs, *pris, *hinta, cena,
    ceny, *fiyat, fiyatı, цена, ціна, ár, egységár, preț, τιμή, 価格, 単価, 价格, 单价, 售价, 가격,
    단가, harga, pvp, pv, vk, asp, aur, valor un*""")
MONEY = Words("""revenue, turnover, takings, *umsatz, *erlös, *betrag, chiffre, ca, montant,
    importe, ingreso*, receita, faturamento, importo, fatturato, ricav*, *omzet, *bedrag,
    *omsättning, *omsetning, *omsætning, belopp, beløp, beløb, liikevaihto, summa, przychód,
    wartość, kwota, tržb*, ciro, tutar*, выручка, сумма, 金額, 金额, 売上高, 销售额, 매출, amount,
    amt, value, *wert, valor, valeur, valore, *waarde, värde, total, totale, totaal, gesamt, summe,
    subtotal""")
UNITS = Words("""db, qty, quantity, units, pieces, pcs, volume, *menge, anzahl, absatz, stück*, stk,
    quantité*, qté, unités, cantidad, cant, unidades, uds, piezas, quantidade, qtd, qtde, quantità,
    qta, pezzi, aantal, stuks, antal, antall, *määrä, kpl, ilość, sztuk*, szt, množství, počet, ks,
    adet*, miktar*, darab, mennyiség, cantitate, количество, кол во, кількість, 数量, 個数, 点数,
    販売数, 销量, 件数, 수량, jumlah""")
_SOLD = Words("""sold, purchases, verkauft*, vendu*, vendid*, vendut*, verkocht*, såld*, solgt*,
    myyty, myydyt, sprzedan*, prodan*, satılan, продано""")
_STOCK = Words("""restmenge, restant*, disponib*, unsold, on shelf, stock*, inventory, on hand, soh,
    remaining, available, left, *bestand, lager*, *lager, vorrat, existencia*, inventario,
    inventaire, estoque, giacenz*, scort*, rimanenz*, *voorraad, *beholdning, *saldo, varasto*,
    zapas*, stan magaz*, zásob*, sklad*, stok*, készlet, остат*, залишок, 在庫, 库存, 재고""")
PRODUCT = Words("""product*, item, items, lineitem, article*, artikel*, produkt*, produit*,
    artículo*, produto*, prod, prodotto, articolo, vare*, vara, varu*, tuote*, towar*, zboží, ürün,
    termék, produs, товар*, номенклатура, 商品, 品名, 产品, 상품""")
_DISCOUNT = Words("""savings, allowance, *nachlass, abschlag, reducer*, kedvezmény, md, έκπτωση,
    discount*, disc, markdown, rebate*, off, *rabatt*, nachlass, remise*, réduction, descuento*,
    dto, desconto*, scont*, korting*, rabat*, alennus*, sleva, indirim, iskonto, скидк*, 値引, 割引,
    折扣, 할인""")

NUMBERED = Words("""id, code, no, nr, num, number, ref, *nummer, *nr, numéro, numero, código, cod,
    codice, *kod, *kode, *koodi, код, コード, 番号, 编码, 编号, 코드""")
FULL = Words("""list*, regular, original*, full, base, normal*, compare at, was, before, ticket,
    rrp, msrp, uvp, regulär*, ursprung*, statt*, catalogue, barré, lista, listino, pieno, tabela,
    advies*, ordinarie, ord, ordinær*, veil*, katalog*, regularn*, 定価, 原价, 정가""")
REDUCED = Words("""sale, promo*, special, offer, discounted, reduced, aktion*, angebot*, soldé,
    oferta""")
NET = Words("net, netto*, nette, neto, netas, líquid*, paid, actual, after, final, нетто")
GROSS = Words("gross, brutto*, brut, bruto, brutas, lordo, брутто")
PERCENT = Words("""pct, percent*, pc, prozent*, *satz, pourcent*, taux, porcent*, procent*, rate,
    процент*, 率""")
EACH = Words("unit, each, per, einzel*, stück*, unitaire, unitari*, un")
OPENING = Words("""opening, start*, begin*, initial, bop, anfang*, début, inicial, iniziale,
    ingående, 期首, 期初""")
CLOSING = Words("closing, end, ending, final*, eop, end*bestand, fin, eind*, utgående, 期末")
ENDING = Words("end, ending, ended, we, *ende, fin, fine, fim, eind*, slut*")
FISCAL = Words("fiscal, retail, fy, fw, nrf, financial, geschäfts*")
WEEK = Words("""week*, wk, w, fw, *woche, kw, semaine, sem, semana, settimana, vecka, uke, uge,
    viikko, tydzień, týden, hafta, неделя, 週""")
OF_A_SALE = Words("""order*, sale*, created, purchase*, invoice, transaction, sold, business,
    bestell*, verkauf*, beleg*, rechnung*, commande, vente, pedido, venta, venda, ordine,
    vendita""")
NOT_OF_A_SALE = Words("""paid, payment, ship*, deliver*, fulfil*, update*, modified, cancel*,
    refund*, return*, launch*, due, expir*, birth*, release*, settle*, received, first, last,
    liefer*, versand*, zahl*, livraison, entrega, envío, consegna""")
RETURNED = Words("""return*, refund*, reversal*, retour*, rückgabe*, devol*, reso, resi, retur*,
    palaut*, zwrot*, iade, возврат*, 返品, 退货""")
CANCELLED = Words("""deleted, gelöscht, cancel*, void*, storn*, annul*, anul*, geannuleerd,
    makuler*, отмен*""")

COUPON = Words("coupon*, voucher*, gutschein*")
PAID = Words("paid, valid, bezahlt, gültig, payé, pagado, betaald")
_WITH_TAX = Words("""incl vat, inc vat, excl vat, ex vat, incl tax, inc tax, excl tax, ex tax,
    with vat, with tax, without vat, without tax, including vat, excluding vat, inkl mwst,
    exkl mwst, ohne mwst, inkl moms, exkl moms, inkl mva, eks mva, incl btw, excl btw, con iva,
    sin iva, ttc, ht""")
_OTHER = Words("""basket, tax*, vat, gst, mwst, ust, *steuer, tva, iva, btw, moms, mva, shipping,
    ship, freight, versand*, fee, fees, commission, weight, gewicht, peso, poids, margin*, marge,
    profit, previous, prior, ly, vorjahr*, forecast*, plan, planned, budget, target, customer*,
    buyer, client*, kunde*, klant*, billing, email, phone, address, gift, payment, zahlungs*,
    pagamento, card, supplier*, vendor, lieferant*, fournisseur, proveedor, fornecedor, fornitore,
    leverancier, leverantör, employee, staff, cashier, note*, comment*, rating, competitor*,
    cumulative, ytd, cover, weekend, weekday, wochentag, holiday, zone, reorder, safety, on order,
    transit, orders, transactions, visits, through""")
_DATE = Words("""date*, datetime, timestamp, *datum, data, fecha, *dato, päivä*, pvm, tarih*, dátum,
    дата, 日付, 日時, 日期, 날짜, tanggal, created, at, day, period*""")
# In order: the first whose words a heading has, all of them, gives its role.
_RULES: list[tuple[Role, *tuple[Words, ...]]] = [
    ("status", Words("""*status, állapot, κατάσταση, stav, stare, stat, statut, état, estado, stato,
        situação, tila, durum*, статус, 状態, 状态, ステータス""")),
    ("other", _DISCOUNT, Words("shipping, ship, versand*, tax*, ly, previous, plan*")),
    ("discount", _DISCOUNT, Words("customer, staff, employee, kunden*, payment, gift")),
    ("other", _OTHER),
    ("currency", Words("""currency, curr, ccy, währung, devise, monnaie, moneda, divisa, moeda,
        valuta, valuutta, waluta, měna, para birimi, валюта, 通貨, 币种""")),
    ("list_price", PRICE, FULL),
    ("list_price", Words("rrp, msrp, uvp, 定価, 原价")),
    ("cost", Words("""cost*, cogs, ek, einkauf*, einstand*, *kosten, coût, achat, custo, compra,
        acquisto, inkoop*, kost*, inköp*, innkjøp*, zakupu, maliyet, себестоимость, 原価, 成本,
        purchase price, buying price""")),
    ("price", PRICE, Words("discounted, after, sale, promo*")),
    ("discount", Words("promo*, coupon*, voucher, gutschein*"),
        Words("amount, value, *wert, *betrag, pct, percent")),
    ("promotion", Words("""coupon*, voucher, gutschein*, discount code, rabattcode, promo code,
        campaign, kampagne""")),
    ("discount", _DISCOUNT),
    ("returned", RETURNED),
    ("received", Words("""received, receipts, deliveries, delivered, intake, zugang*, wareneingang,
        entrada*, inleverans""")),
    ("code", Words("""sku*, matnr, ean*, upc, gtin, asin, isbn, plu, barcode, variant, stock code,
        art nr, артикул, 品番, 货号, referencia, référence""")),
    ("other", _STOCK, MONEY),
    ("stock", _STOCK),
    ("stock", UNITS, Words("opening, closing, beginning, ending, bop, eop, in store")),
    ("unit", Words("""uom, vpe, unit of measure, measure unit, pack, packaging, *einheit,
        unidad de medida, eenheid, enhet, enhed, yksikkö, jednostka, 単位, 单位""")),
    ("revenue", PRICE, Words("total, line total, extended, gesamt*, totale")),
    ("price", PRICE),
    ("date", _DATE),
    ("sold", UNITS),
    ("revenue", MONEY),
    ("sold", _SOLD),
    ("revenue", Words("sales, ventes, ventas, vendas, vendite"),
        Words("net, gross, product, netas, nettes, líquidas, brutas, nette")),
    ("sales", Words("""sales, verkauf, verkäufe, ventes, ventas, vendas, vendite, verkoop,
        försäljning, salg, myynti, sprzedaż, prodej, satış*, продажи, 売上, 销售, demand""")),
    ("category", Words("""category, categories, cat, department, dept, class, family, group,
        kategori*, *gruppe, catégorie, famille, rayon, categoría, familia, categoria, categorie,
        *groep, *grupp, *ryhmä, категория, カテゴリ, 类别, 品类""")),
    ("category", PRODUCT, Words("type, typ, tipo")),
    ("type", Words("""type, movement, typ, *typ, kind, event, art, *sart, tipo, soort, tyyppi,
        rodzaj, tür*, тип, 区分, 类型, measure""")),
    ("size", Words("""size*, *größe, groesse, taille, pointure, talla, tamanho, taglia, maat,
        storlek, størrelse, koko, rozmiar, velikost, beden, размер, サイズ, 尺码, 사이즈""")),
    ("colour", Words("""colour*, color*, farbe, couleur, coloris, cor, kleur, färg, farge, farve,
        väri, kolor, barva, renk, цвет, 色""")),
    ("style", Words("style*, model*, modèle, parent, handle, estilo, stil, malli, модель, 款号")),
    ("store", Words("""store*, shop, branch, outlet, location, site, warehouse, filial*, laden,
        standort, magasin, boutique, tienda, sucursal, loja, negozio, punto vendita, winkel,
        vestiging, butik*, myymälä, sklep, prodejna, mağaza, магазин, 店舗, 门店, 매장""")),
    ("place", Words("""region*, *channel, country, city, market*, area, territory, gebiet, *kanal,
        land, stadt, canal, pays, ville, zona, país, ciudad, região, canale, regio, kanaal, alue,
        kanava, kanał, регион, канал, 地域, 渠道""")),
    ("brand", Words("brand, marke, marque, marca, merk, märke")),
    ("code", PRODUCT, NUMBERED),
    ("name", PRODUCT),
    ("name", Words("""description, desc, title, *bezeichnung, désignation, libellé, descripción,
        descrição, descrizione, omschrijving, benämning, nimike, nazwa, наименование""")),
    ("promotion", Words("promo*, deal, offer, feat*, display, aktion*")),
    ("unit", Words("unit, unité, unidad, unidade, unità")),
]
# fmt: on
_WHOLE: list[tuple[Role, frozenset[str]]] = [
    ("date", whole.DATE.union(*whole.PERIODS.values()) - whole.PERIODS["hour"]),
    ("clock", whole.TIME | whole.PERIODS["hour"]),
    ("year", whole.YEAR),
    ("price", whole.PRICE),
    ("sold", whole.SOLD),
    ("revenue", whole.REVENUE),
    ("sales", whole.SALES),
    ("stock", whole.STOCK),
]
_NAMING: tuple[Role, ...] = ("code", "name", "brand", "store")


class Meaning(NamedTuple):
    role: Role | None
    is_sure: bool = False
    """The whole heading is known, and not just a word in it."""


@lru_cache(4096)
def meaning_of(heading: str) -> Meaning:
    key = gist(heading)
    bare = _WITH_TAX.removed_from(heading)
    by_words = next((role for role, *words in _RULES if all(w.within(bare) for w in words)), None)
    if key in ("id", "ref") and not by_words:  # Alone, it may as well be the row's.
        return Meaning("code")
    if "%" in heading and by_words == "promotion":
        return Meaning("discount")
    if key in whole.SERIES:
        return Meaning(by_words if by_words in _NAMING else "code", is_sure=True)
    # A word in brackets is no part of the gist, yet "Price (cost)" is no price.
    if "(" in heading and by_words in ("cost", "list_price", "discount"):
        return Meaning(by_words)
    for role, names in _WHOLE:
        if key in names and not (key == "weekend" and bare == key):
            return Meaning("list_price" if role == "price" and FULL.within(bare) else role, True)
    if (
        not by_words
        and FISCAL.within(bare)
        and (WEEK.within(bare) or gist(FISCAL.removed_from(bare)) in {"", *whole.YEAR})
    ):
        return Meaning("date" if WEEK.within(bare) else "year")
    return Meaning(by_words or ("date" if WEEK.within(bare) else None))
