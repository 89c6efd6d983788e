import pytest

from flpdesigner.io.text import Encoding, decode, detect_encoding
from flpdesigner.model import InputError


def table(*names):
    return "".join(f"{name};{10 * i};2,5\n" for i, name in enumerate(names))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_mark_settles_the_encoding(encoding):
    data = "\ufeffSäge\r\n倉庫\r".encode(encoding)
    assert detect_encoding(data) == Encoding(encoding, guessed=False)
    assert decode(data) == "Säge\n倉庫\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_unicode_without_a_mark(encoding):
    text = table("Склад", "Säge")
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Säge"]),
        ("cp1252", ["Größe in m²", "Fräsen", "Prüfung", "„Halle 2“"]),
        ("cp1252", ["Réception", "Contrôle qualité", "Main-d’œuvre", "Coût (€)"]),
        ("cp1252", ["Recepção", "Almacén", "Diseño", "Volume m³"]),
        ("cp1252", ["Säge", "Réception", "Almacén", "Lager – Süd", "Ø 20", "Dock ’A’"]),
        ("cp1250", ["Montaż", "Piła", "Wysyłka", "Przyjęcie towarów", "Obróbka cieplna"]),
        ("cp1250", ["Příjem zboží", "Svařovna", "Lakovna", "Montáž", "Měření", "Výdej"]),
        ("cp1251", ["Склад", "Сборка", "Покраска", "Токарный участок", "Отгрузка"]),
        ("cp1251", ["Склад"]),
        ("cp1253", ["Αποθήκη", "Συναρμολόγηση", "Βαφείο", "Παραλαβή"]),
        ("cp1254", ["Giriş", "Çıkış", "Taşlama", "Isıl işlem", "Soğuk depo"]),
        ("cp932", ["倉庫", "組立ライン", "プレス", "検査室", "出荷"]),
        ("gb18030", ["仓库", "装配车间", "冲压", "质量检验", "发货区"]),
        ("gbk", ["装配", "焊接", "喷漆"]),
        ("cp950", ["倉庫", "組裝", "檢驗"]),
        ("cp949", ["창고", "조립 라인", "검사실", "출하"]),
        ("cp850", ["Säge", "Fräsen", "Prüfung", "Größe"]),
        ("mac_roman", ["Säge", "Fräsen", "Prüfung", "Größe"]),
    ],
)
def test_a_few_names_among_numbers_show_their_code_page(encoding, names):
    data = table(*names).encode(encoding)
    assert decode(data) == table(*names)
    assert detect_encoding(data).guessed


def test_a_named_encoding_is_obeyed_or_refused():
    assert decode(b"\xe4", "cp1251") == "д"
    with pytest.raises(InputError, match="line 2: the text is not valid utf-8"):
        decode(b"a\nS\xe4ge", "utf-8")
    with pytest.raises(InputError, match="unknown encoding 'klingon'"):
        decode(b"a", "klingon")


def test_a_stray_byte_in_utf8_is_pointed_out_and_garbles_nothing():
    with pytest.raises(InputError, match="line 3: the text is not valid utf-8"):
        decode("Säge\nFräsen\n".encode() + b"Pr\xfcfung\n")
