"""The words by which layers, blocks and rooms are known, in several languages."""

import re
from functools import lru_cache
from typing import Literal

from flpdesigner.io.tables.words import plain

Role = Literal[
    "wall",
    "partition",
    "outline",
    "column",
    "obstacle",
    "stairs",
    "lift",
    "door",
    "window",
    "opening",
    "machine",
    "other",
]

# What is overhead is no obstacle, but the columns that carry it are.
_OVERHEAD = (
    "roof* dach* toit* cubierta* tejado* canopy vordach* auvent ceil* clng decke* plafond* "
    "techo* beam* trager* unterzug* poutre* viga* header* head overhead crane* kran* grua*"
)
# Patterns for whole words without accents; * stands for any letters. The first row that fits wins,
# so COLUMN-GRID holds no columns and FLOOR-MARKING is no floor.
_WORDS: tuple[tuple[Role, str], ...] = (
    (
        "other",
        "grid* axis axes ax axe *achse* *raster* trame* eje ejes rejilla reticula cent(er|re)line* "
        "dim dims dimension* *massung* *masse vermass* cot(e|es|ation|ations|a|as) acota* "
        "text* txt *text ann anno* anntext note* label* tag* iden beschrift* legend* leyenda "
        "symb* simbolo* defpoints viewport* vport title* ttlb *rahmen plankopf schriftfeld "
        "border sheet cartouche cadre cajetin marco formato? "
        "mark* *markierung* marquage* marca* senal* "
        "demo demol* abbruch* abriss* derribo* "
        "site propert* prop plot lot parcel* cadastr* catastr* grundstu* flurstu* lageplan "
        "gelande* terrain terreno solar lindero* fence* *zaun* cloture* valla* retaining topo* "
        "road* parking strasse* voirie landscap* "
        "foot(er|ers|ing|ings) stem fndn foundation* fundament* fondation* ciment* "
        "furn* mobel* moebel* *moblierung mobili* meuble* mueble* cabinet* "
        "elec* elek* light* hvac duct* pipe* plumb* drain* sprinkler* *hydrant* "
        "lite powr sanr dran sprn lamp* luminai* *leuchte* beleuchtung* eclairage* alumbrado "
        "iluminacion* gully gullies manhole* *ablauf* entwasser* luftung* ventil* sumidero* "
        "elevation* ansicht* alzado*",
    ),
    (
        "door",
        "door* gate* entrance* tur turen *(aussen|innen|schutz|schiebe)tur(en)? "
        "*tuer *tueren tor tore *(roll|sektional|hallen)tor* "
        "eingang* porte portes portail* entree* puerta* porton* entrada*",
    ),
    ("window", "window* glaz* glass curtain* *fenster* *glasung fenetre* vitr* ventana* vidri*"),
    ("opening", "opening* *offnung* *oeffnung* ouverture* menuiserie* hueco* carpinteria*"),
    (
        "column",
        "column* col cols pillar* pilaster* post posts pier piers stanchion* *stutze* *stuetze* "
        "*saule* *saeule* *pfeiler* poteau* pilier* colonne* pilar pilares soporte*",
    ),
    (
        "partition",
        "partition* prht (int|inner|interior|internal)_walls? walls?_(int|inner|interior|internal) "
        "drywall* innenw(a|ae)nd* trennw(a|ae)nd* w(a|ae)nde?_innen trockenbau* cloison* "
        "murs?_int* tabique* muros?_int*",
    ),
    (
        "wall",
        "*wall *walls *wand *wande *waende *mauer* mur murs voile* maconnerie* muro muros pared "
        "paredes cerramiento* fachada* facade* fassade* masonry cladding",
    ),
    ("stairs", "*stair* strs *treppe* escalier* escalera* лестни*"),
    ("lift", "lift lifts elevator* evtr *aufzug* ascenseur* monte_charge ascensor* montacargas"),
    (
        "obstacle",
        "obstacle* obstruction* occupied outside shaft* pit pits void voids hole holes "
        "courtyard* atrium pool hindernis* *schacht* sperrflache* luftraum *durchbruch* "
        "aussparung* grube* innenhof gaine* tremie* vide fosse* obstaculo* vacio* foso* patio",
    ),
    (
        "outline",
        "outline* otln facility building* bldg perimet* footprint floor floors floorplan slab "
        "envelope shell hall halle *umriss* *kontur* gebaude* gebaeude* grundriss* bodenplatte "
        "contour batiment* emprise dalle contorno* edificio* nave planta",
    ),
    ("machine", "equip* eqpm machin* *maschine* *anlagen maquina* equipo* rack* regal* *bench*"),
    ("other", "fixture* hatch* schraffur* section* schnitt* coupe* seccion*"),
)
_COURTYARD = "court courtyard* yard atrium void *hof cour patio"
# "Hall" is not among them, since a factory is one.
_CORRIDOR = (
    "corridor* corr hallway passage* circulation vestibule vest airlock *flur gang korridor "
    "windfang schleuse couloir degagement sas pasillo corredor distribuidor коридор тамбур"
)
_LIFT_ROOM = (
    r"(goods |freight |passenger )?(elev|elevator|lift|[a-z]*aufzug|ascenseur|ascensor|лифт)"
)


@lru_cache
def _pattern(words: str) -> re.Pattern[str]:
    choices = "|".join(words.split()).replace("*", "[a-zа-я]*").replace("_", " ")
    return re.compile(f"(?<![a-z])({choices})(?![a-z])")


@lru_cache(maxsize=4096)
def role_of(name: str) -> Role | None:
    """What the name of a layer or a block says that it holds; None if it says nothing."""
    words = plain(re.sub("(?<=[a-z])(?=[A-Z])", " ", own_name(name)))
    roles = [role for role, listed in _WORDS if _pattern(listed).search(words)]
    if roles[:1] == ["column"]:  # Among walls, columns are still known by their shape.
        return next((role for role in roles if role in ("wall", "partition")), "column")
    return "other" if _pattern(_OVERHEAD).search(words) else next(iter(roles), None)


def own_name(name: str) -> str:
    """A layer's or a block's name without that of the linked drawing, which CAD puts first."""
    return re.split(r"\$\d+\$|\|", name)[-1]


def names_a_courtyard(text: str) -> bool:
    return bool(_pattern(_COURTYARD).search(plain(text)))


def names_a_corridor(text: str) -> bool:
    return bool(_pattern(_CORRIDOR).search(plain(text)))


def shaft_named(text: str) -> str | None:
    """Which of "Stairs" and "Lift" a room of this name holds. A lift's lobby holds neither."""
    if re.fullmatch(rf"[\d ]*{_LIFT_ROOM}( shaft|schacht)?( [a-z]?[\d ]*)?", plain(text)):
        return "Lift"
    return "Stairs" if role_of(text) == "stairs" else None


def legible(error: Exception) -> str:
    """A library's message, cut short and without the binary data that it may quote."""
    return re.split(r"[^ -~]|\\x", str(error))[0][:100].strip() or type(error).__name__
