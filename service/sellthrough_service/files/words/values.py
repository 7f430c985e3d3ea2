"""What the words in a cell say of its row: that it is a sale, a return, no sale, or a total."""

from functools import lru_cache
from typing import Literal

from sellthrough_service.files.words.spelling import Words

Event = Literal["sale", "return", "undone", "none"]
"""`undone` is a sale that was since refunded, and `none` one that never took place."""

# fmt: off
_TOTAL = Words("""grand total, sub total, total, totals, total general, total geral, sous total,
    totale, totaal, totalt, sum, summe, summa, gesamt, gesamtsumme, gesamtergebnis, zwischensumme,
    ergebnis, soma, suma, razem, yhteensä, celkem, toplam, i alt, итого, всего, 合計, 小計, 合计,
    总计, 합계""")
_FINISHED = Words("complete*, closed, finaliz*, conclu*, abgeschlossen, termin*")
_FILLERS = Words("in, en, em, to, by, up, for, and, of, de, wc, fully, buyer, customer, item")
UNIT = Words("""each, ea, pc, pcs, piece*, unit*, single, box*, case*, pack*, carton*, dozen, tray,
    pallet, kg, st, stk, stück, karton*, kiste, caja*, caixa*, boîte, pièce*, doos, stuk*""")
# In order: the first with a word in the cell says what it is.
_EVENTS: list[tuple[Event, Words]] = [
    ("sale", Words("""partial*, teilweise, teil*, partiel*, parcial*, parzial*, not cancel*,
        not returned, not refunded""")),
    ("none", Words("""cancel*, void*, fail*, declined, rejected, expired, abandoned, draft, trash,
        deleted, fraud*, test, quote, unpaid, pending payment, wc pending, storn*, abgebrochen,
        fehlgeschlagen, abgelehnt, entwurf, annul*, échou*, échec, refusé*, anul*, fallid*,
        rechazad*, falh*, recusad*, estornad*, fallit*, rifiutat*, geannuleerd, mislukt, geweigerd,
        makuler*, avbruten, avbrutt, misslyck*, kansellert, mislyk*, peruutettu, peruttu,
        epäonnistu*, nieudan*, zrušen*, iptal*, başarısız, törölve, отмен*, キャンセル, 取消, 失敗,
        失败, 취소""")),
    ("undone", Words("""refunded, returned, *erstattet, retourniert, zurückgegeben, remboursée,
        remboursé, retourné*, reembolsad*, devuelt*, devolvid*, rimborsat*, restituit*,
        terugbetaald, geretourneerd, återbetald, refundert, refunderet, returnerad, returnert,
        palautettu, zwrócon*""")),
    ("return", Words("""return, returns, refund*, credit, reversal, chargeback, retour*, rückgabe*,
        *erstattung, gutschrift, avoir, remboursement, devol*, reembolso, abono, reso, resi,
        rimborso, creditnota, retur, återköp, palautus, hyvitys, zwrot, vratka, iade, возврат, 返品,
        返金, 退货, 退款, 반품""")),
    ("sale", Words("""sale*, sold, order*, purchase, payment, invoice*, paid, complete*, closed,
        done, ok, success*, fulfil*, unfulfil*, ship*, unship*, deliver*, dispatch*, sent, process*,
        pending, open, new, on hold, confirmed, approved, authori*, captured, settled, released,
        ready, pick*, collect*, online, web, store, pos, retail, cash, card, dine in, take*, active,
        regular, normal, standard, verkauf*, rechnung, bestell*, abgeschlossen, bezahlt, versand*,
        versendet, geliefert, offen, *bearbeitung, erledigt, vente*, commande, facture, termin*,
        payé*, livré*, expédié*, validé*, en cours, vent*, vend*, pedido, factura, pagad*, pago,
        entreg*, enviad*, finaliz*, conclu*, aprovad*, faturad*, mesa, pagat*, spedit*, consegnat*,
        evas*, verkoop, voltooid, betaald, verzonden, afgerond, geleverd, försäljning, köp, salg,
        slutförd, betal*, lever*, fullfør*, gennemført, myynti, valmis, maksettu, toimitettu,
        sprzedaż, zrealizowan*, opłacon*, prodej, satış, tamamlan*, продажа, выполнен*, оплачен*,
        売上, 販売, 完了, 销售, 完成, 판매""")),
]
# fmt: on


def is_total(text: str) -> bool:
    return _TOTAL.make_up(text)


def mentions_total(text: str) -> bool:
    return _TOTAL.within(text)


@lru_cache(4096)
def event_of(text: str) -> Event | None:
    return next((event for event, words in _EVENTS if words.within(text)), None)


def is_qualified_sale(text: str) -> bool:
    """As "Not paid" and "Payment error" are: they have a word for a sale, and others too."""
    sale = _EVENTS[-1][1]
    is_settled = _EVENTS[0][1].within(text) or _FINISHED.within(text.partition(" ")[0])
    others = _FILLERS.removed_from(sale.removed_from(text))
    return event_of(text) == "sale" and bool(others) and not is_settled
