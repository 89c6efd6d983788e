"""The words that head a column or mark a total, in the languages that planners write."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from flpdesigner.io.tables.units import split_header

# Phrases are separated by commas; letter case, accents and punctuation do not count.
_PHRASES = {
    "name": """name, department, departments, dept, room, machine, machines, equipment, station,
        workstation, work station, work center, work centre, workcenter, activity, facility, cell,
        abteilung, bereich, raum, maschine, bezeichnung, arbeitsplatz, nom, département, atelier,
        poste, local, nombre, departamento, máquina, nome, setor, reparto, macchina, naam, afdeling,
        nazwa, dział, název, namn, avdelning, osasto, nimi, bölüm, makine, departemen, nama, mesin,
        máy, tên, bộ phận, khu vực, название, наименование, отдел, цех, участок, помещение,
        名称, 名稱, 部门, 部門, 设备, 設備, 作业单位, 名前, 部署, 부서, 이름, 설비, แผนก, القسم""",
    "code": """id, code, no, nr, ref, abbreviation, abbr, description, kürzel, código, mã, код,
        编号, 編號""",
    "area": """area, areas, space, floor space, footprint, fläche, flaeche, flächenbedarf, surface,
        superficie, aire, oppervlakte, powierzchnia, plocha, yta, areal, pinta ala, alan, luas,
        diện tích, площадь, площа, εμβαδόν, 面积, 面積, 면적, พื้นที่, المساحة""",
    "width": """width, w, b, breadth, breite, largeur, ancho, anchura, largura, larghezza, breedte,
        szerokość, šířka, bredd, bredde, leveys, genişlik, lebar, rộng, ширина, 宽, 寬, 幅, 폭,
        가로, กว้าง, العرض""",
    "length": """length, l, len, länge, laenge, longueur, largo, longitud, comprimento, lunghezza,
        lengte, długość, délka, längd, lengde, pituus, uzunluk, panjang, dài, длина, 长, 長, 길이,
        세로, ยาว, الطول""",
    "depth": """depth, d, tiefe, profondeur, profundidad, fondo, profundidade, profondità, diepte,
        głębokość, sâu, глубина, 深, 奥行""",
    "height": """height, h, höhe, hauteur, alto, altura, altezza, hoogte, wysokość, cao, высота, 高,
        높이""",
    "size": """size, dimensions, dimension, w x l, l x w, w x d, w x h, maße, abmessungen, größe,
        dimensiones, dimensioni, kích thước, размер, размеры, габариты, 尺寸, 寸法""",
    "row_length": "row length",
    "quantity": """quantity, qty, count, copies, units, pcs, no of, number of, anzahl, menge, stück,
        stückzahl, quantité, qté, nombre de, cantidad, quantidade, qtd, quantità, aantal, ilość,
        počet, antal, adet, miktar, jumlah, số lượng, количество, кол во, 数量, 數量, 台数, 수량,
        anz, stk, nb, nbre, cant, qtde, qtà, q.tà, q'ty, szt, liczba, kpl, sayısı""",
    "max_aspect": """max aspect, maximum aspect, aspect, aspect ratio, max aspect ratio,
        aspect ratio max, aspect max, max ratio, seitenverhältnis, 长宽比, 長寬比""",
    "min_aspect": "min aspect, minimum aspect, min aspect ratio, aspect ratio min, aspect min",
    "min_side": """min side, minimum side, shortest side, min width, minimum width, min length,
        minimum length, mindestbreite""",
    "rotatable": "rotatable, rotate, can rotate, may rotate, drehbar",
    "fixed": "fixed, pinned, locked, fest, fixiert, fixe, fijo, fixo, fisso, cố định, 固定",
    "doors": "doors, door, türen, portes, puertas",
    "turn": "turn, rotation, drehung",
    "unit": "unit, uom, unit of measure, einheit, unité, unidad, unidade, unità, eenheid, 单位",
    "vehicle": """vehicle, vehicles, vehicle type, transport, transport mode, means of transport,
        handling equipment, carrier, truck, mode, fahrzeug, fahrzeuge, transportmittel,
        fördermittel, véhicule, véhicules, engin, vehículo, vehículos, veículo, veicolo, 车辆""",
    "direct": "direct, direkt, directo, direto, diretto",
    "entrance": """entrance, entrances, gate, gates, eingang, eingänge, tor, tore, entrée, entrées,
        entrada, entradas, 入口""",
    "speed": "speed, velocity, geschwindigkeit, vitesse, velocidad, velocidade, velocità, 速度",
    "cost_per_hour": """cost per hour, cost per h, cost per hr, hourly cost, hourly rate,
        rate per hour, stundensatz, kosten pro stunde, coût horaire, coste por hora""",
    "handling": "handling, handling time, load time, loading time, ladezeit, manutention",
    "setting": "setting, settings",
    "move_cost": """move cost, moving cost, cost of moving, cost to move, relocation cost,
        umzugskosten, coût de déplacement, coste de traslado""",
    "colour": "colour, color, farbe, couleur, cor, colore",
    "x": "x, left, x position, position x, x coordinate, pos x",
    "y": "y, bottom, y position, position y, y coordinate, pos y",
    "centre_x": "centre x, center x, x centre, x center, centroid x, x centroid, cx, xc",
    "centre_y": "centre y, center y, y centre, y center, centroid y, y centroid, cy, yc",
    "placed_width": "placed width, current width",
    "placed_height": "placed height, placed length, current height, current length",
    "from": """from, source, origin, von, quelle, de, desde, origen, origem, origine, départ, da,
        van, z, od, från, fra, nereden, dari, từ, откуда, из, от, 从, 從, 起点, 起點, 출발""",
    "to": """to, target, destination, dest, nach, ziel, senke, vers, à, arrivée, hacia, hasta,
        destino, para, destinazione, naar, do, till, til, nereye, ke, đến, куда, в, 到, 至, 终点,
        終点, 終點, 도착""",
    "amount": """amount, flow, flows, trips, loads, moves, volume, frequency, pallets, intensity,
        production, demand, value, fahrten, transporte, fluss, bedarf, flux, flujo, viajes,
        demanda, fluxo, flusso, lưu lượng, sản lượng, поток, объём, paletten, palettes, palets,
        paletes, trajets, voyages, viagens, viaggi, ritten, sefer, рейсы, рейсов,
        流量, 物流量, 产量, 產量, 需求, 물동량""",
    "weight": "weight, gewicht, poids, peso",
    "unit_cost": """unit cost, cost per, handling cost, cost factor, stückkosten, kostensatz,
        coût unitaire, costo unitario, coste unitario, custo unitário, birim maliyet,
        koszt jednostkowy, 单位成本, 單位成本""",
    "cost": "cost, kosten, coût, costo, coste, custo, koszt, maliyet, chi phí, стоимость, 成本",
    "distance": """distance, entfernung, distanz, distancia, distanza, afstand, odległość, mesafe,
        расстояние, 距离, 距離""",
    "rating": """rating, closeness, rel, relation, relationship, relationships, adjacency,
        proximity, slp, nähe, proximité, cercanía, 关系, 關係""",
    "product": """product, products, part, parts, item, sku, job, article, produkt, teil, artikel,
        produit, pièce, producto, pieza, produto, prodotto, sản phẩm, изделие, деталь, 产品, 產品,
        零件, 製品, 제품""",
    "batch": """batch, batch size, lot size, load size, unit load, per trip, per load, per pallet,
        units per trip, units per load, losgröße, lote, 批量""",
    "step": """step, op, operation, operations, stage, process, stop, schritt, arbeitsgang, étape,
        paso, operación, etapa, fase, bước, công đoạn, операция, 工序, 工程, 공정""",
    "route": """route, routes, routing, routings, sequence, seq, path, process sequence, order,
        operation sequence, arbeitsplan, reihenfolge, arbeitsfolge, gamme, ruta, secuencia,
        roteiro, quy trình, маршрут, 路线, 路線, 工艺路线""",
}
_TOTALS = """total, totals, sum, subtotal, sub total, grand total, σ, ∑, summe, gesamt, gesamtsumme,
    insgesamt, zwischensumme, somme, totaux, suma, soma, totale, totali, totaal, razem, ogółem,
    celkem, spolu, summa, totalt, i alt, yhteensä, összesen, ukupno, toplam, σύνολο, итого, всего,
    сумма, разом, tổng, tổng cộng, jumlah, รวม, कुल, المجموع, סה"כ, 总计, 總計, 合计, 合計, 总和,
    總和, 小计, 小計, 計, 합계, 총계"""
# They mark a sum only beside a word for what is summed: "Net area", but not "Net making".
_SUMMED = """net, gross, overall, usable, netto, brutto, nette, brute, brut, utile, neta, bruta,
    útil"""
_GROSS = "gross, brutto, brute, brut, bruta, bruttofläche, bgf, gfa, gia, gsf, dgsf, bgsf"
_SUMMED_AREAS = "nutzfläche, nettofläche, bruttofläche, gesamtfläche, bgf, ngf, gfa, gia, nia"
_YES = "yes, y, true, x, 1, ✓, ✔, ja, j, wahr, oui, vrai, sí, sim, tak, evet, có, да, 是, はい, 예"
_NO = "no, n, false, 0, nein, falsch, non, faux, não, nee, nie, hayır, không, нет, 否, いいえ"

_SHORTEST_INSIDE = 3  # Shorter words, such as "w" or "de", count only as the whole header.
_SHORTEST_IN_COMPOUND = 6  # As in "Nutzfläche".
_SHORT_BUT_TELLING = {"x", "y", "to", "id", "op"}
_FIRST_UNSPACED_SCRIPT = "\u0e00"  # From Thai on, words are not set off by spaces.


class Meaning(NamedTuple):
    word: str  # A key of the vocabulary.
    exact: bool  # The header says nothing else.


def plain(text: str) -> str:
    """Lower case, without accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    letters = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))
    return re.sub(r"[\s!-/:-@\[-`{-~°×]+", " ", letters).strip()


def phrases(listed: str) -> frozenset[str]:
    return frozenset(plain(phrase) for phrase in listed.split(","))


def says(text: str, words: frozenset[str]) -> bool:
    """Whether plain text is one of the phrases, or has one of them as a word."""
    return text in words or not words.isdisjoint(text.split())


_WORDS = {phrase: word for word, listed in _PHRASES.items() for phrase in sorted(phrases(listed))}
_TOTAL_WORDS, _SUMMED_WORDS, _GROSS_WORDS = phrases(_TOTALS), phrases(_SUMMED), phrases(_GROSS)
_ANY_SUM = _TOTAL_WORDS | _SUMMED_WORDS | phrases(_SUMMED_AREAS)
_FILLERS = phrases("all, of, the, floor, building, plant, required, internal, sub, grand, de, la")
_ANSWERS = dict.fromkeys(phrases(_YES), True) | dict.fromkeys(phrases(_NO), False)


@lru_cache(maxsize=4096)
def meanings(header: str) -> tuple[Meaning, ...]:
    """What a header may mean, likeliest first: `Dept. area (m²)` is a name or an area."""
    words = split_header(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header))[0].replace("/", " per ")
    text = plain(re.sub(r"\d+", " ", words))
    if text in _WORDS:
        return (Meaning(_WORDS[text], True),)
    inside = sorted((p for p in _WORDS if p in text and _stands_in(p, text)), key=len, reverse=True)
    whole = [p for i, p in enumerate(inside) if not any(f" {p} " in f" {q} " for q in inside[:i])]
    return tuple(dict.fromkeys(Meaning(_WORDS[phrase], False) for phrase in whole))


def _stands_in(phrase: str, text: str) -> bool:
    if phrase[0] >= _FIRST_UNSPACED_SCRIPT:
        return True
    telling = len(phrase) >= _SHORTEST_INSIDE or phrase in _SHORT_BUT_TELLING
    ends_compound = len(phrase) >= _SHORTEST_IN_COMPOUND and f"{phrase} " in f"{text} "
    return ends_compound or (telling and f" {phrase} " in f" {text} ")


def means(header: str, *words: str) -> bool:
    return any(meaning.word in words for meaning in meanings(header))


def header_word(text: str) -> str | None:
    """What the text means if it is a known header by itself. `B` and `D1` are too often names."""
    if re.fullmatch(r"[A-Za-z][\W\d]*", text):
        return None
    return next((meaning.word for meaning in meanings(text) if meaning.exact), None)


@lru_cache(maxsize=4096)
def is_total_word(text: str) -> bool:
    """Whether the label says nothing but "sum": `Total`, `Net area (m²)`."""
    whole = plain(split_header(text)[0])
    rest = " ".join(word for word in whole.split() if word not in _ANY_SUM | _FILLERS)
    if whole in _TOTAL_WORDS:
        return True
    return says(whole, _ANY_SUM) and (not rest or _WORDS.get(rest) in ("area", "amount"))


@lru_cache(maxsize=4096)
def has_total_word(text: str) -> bool:
    return says(plain(text), _TOTAL_WORDS)


def has_sum_word(text: str) -> bool:
    return has_total_word(text) or says(plain(text), _ANY_SUM)


def is_gross(text: str) -> bool:
    return says(plain(text), _GROSS_WORDS)


def yes_or_no(text: str) -> bool | None:
    return _ANSWERS.get(plain(text))
