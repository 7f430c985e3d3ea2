"""Headings that are known as a whole. They outrank those known by a word in them."""

from sellthrough_service.files.words.spelling import gist


def _names(listed: str) -> frozenset[str]:
    return frozenset(map(gist, listed.split(",")))


DATE = _names("""date, datetime, timestamp, sale date, sales date, order date, invoice date,
    transaction date, business date, week start, week starting, week ending, week end, ds, datum,
    verkaufsdatum, belegdatum, data, data hora, data venda, fecha, fecha hora, fecha venta,
    date vente, dato, päivämäärä, tarih, дата, 日付, 日期""")
PERIODS = {
    "hour": _names("hour, stunde, heure, hora, ora, uur"),
    "day": _names("day, tag, jour, dia, giorno, dag"),
    "week": _names("week, week no, week number, wk, woche, kw, semaine, semana, settimana, vecka"),
    "month": _names("month, monat, mois, mes, mese, maand, månad"),
}
TIME = _names("t, time, period, zeit, uhrzeit, periode, periodo, tijd")
YEAR = _names("year, jahr, année, año, anno, jaar, år")
PRICE = _names("""price, unit price, price per unit, sale price, sales price, selling price,
    sell price, net price, gross price, list price, regular price, promo price, discounted price,
    retail price, average price, avg price, preis, einzelpreis, stückpreis, verkaufspreis, prix,
    prix unitaire, prix vente, precio, precio unitario, precio venta, preço, preço unitário,
    preço venda, valor unitário, valor un, valor unit, prezzo, prezzo unitario, prijs, stukprijs,
    pris, hinta, cena, fiyat, цена, 価格, 単価, 价格, 单价""")
SOLD = _names("""sold, units, units sold, sold units, unit sales, sales units, quantity, qty,
    quantity sold, qty sold, sales quantity, sales qty, purchases, pieces, menge, anzahl, absatz,
    stück, verkauft, quantité, qté, quantité vendue, vendu, vendus, cantidad, unidades, vendido,
    vendidos, unidades vendidas, quantidade, qtd, qtde, quantità, venduto, aantal, verkocht, antal,
    antall, määrä, ilość, adet, количество, 数量, 销量""")
REVENUE = _names("""revenue, turnover, takings, net revenue, gross revenue, net sales, gross sales,
    net amount, gross amount, sales amount, sales value, total sales, total amount, total price,
    line total, total, umsatz, erlös, gesamtpreis, chiffre d'affaires, montant, importe, ingresos,
    receita, faturamento, valor total, valor tot, importo, fatturato, ricavi, omzet, omsättning,
    выручка, 金額, 金额""")
# These may count units or money.
SALES = _names("sales, sale, amount, ventes, ventas, venta, vendas, venda, vendite, продажи")
STOCK = _names("""stock, inventory, on hand, stock on hand, closing stock, ending inventory,
    stock left, stock level, inventory level, bestand, lagerbestand, existencias, inventario,
    estoque, giacenza, voorraad, lager, остаток, 在庫, 库存""")
SERIES = _names("""series, sku, product id, product code, item id, item code, item no, item number,
    stock code, article number, ean, upc, gtin, barcode, variant, product, item, article,
    product name, item name, brand, store, store id, store name, store number, shop, shop id,
    branch, outlet, location, artikel, artikelnummer, produkt, marke, filiale, produit, marque,
    magasin, producto, artículo, marca, tienda, sucursal, produto, nome produto, nome prod, loja,
    filial, prodotto, articolo, negozio, merk, winkel, butik, товар, артикул, магазин, 商品""")
