"""What the name of a layer says about its lines, in English, German, French and Spanish."""

import re
from functools import lru_cache
from typing import Literal

from flpdesigner.io.tables.words import plain

Role = Literal[
    "wall", "partition", "outline", "column", "obstacle", "door", "window", "opening", "other"
]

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
        "roof* dach* toit* cubierta* tejado* canopy vordach* auvent ceil* clng decke* plafond* "
        "techo* beam* trager* unterzug* poutre* viga* header* head overhead crane* kran* "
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
    (
        "obstacle",
        "obstacle* obstruction* occupied outside *stair* strs shaft* lift lifts elevator* evtr "
        "pit pits "
        "hindernis* *treppe* *schacht* *aufzug* sperrflache* escalier* ascenseur* gaine* tremie* "
        "obstaculo* escalera* ascensor*",
    ),
    (
        "outline",
        "outline* otln facility building* bldg perimet* footprint floor floors floorplan slab "
        "envelope shell hall halle *umriss* *kontur* gebaude* gebaeude* grundriss* bodenplatte "
        "contour batiment* emprise dalle contorno* edificio* nave planta",
    ),
    (
        "other",
        "equip* eqpm machine* maschine* maquina* rack* regal* fixture* hatch* schraffur* "
        "section* schnitt* coupe* seccion*",
    ),
)
_COURTYARD = "court courtyard* yard atrium void *hof cour patio"


def _pattern(words: str) -> re.Pattern[str]:
    choices = "|".join(words.split()).replace("*", "[a-z]*").replace("_", " ")
    return re.compile(f"(?<![a-z])({choices})(?![a-z])")


_PATTERNS = [(role, _pattern(words)) for role, words in _WORDS]


@lru_cache(maxsize=4096)
def role_of(name: str) -> Role | None:
    """None if the name says nothing."""
    own = re.split(r"\$\d+\$|\|", name)[-1]  # A linked drawing puts its own name first.
    words = plain(re.sub("(?<=[a-z])(?=[A-Z])", " ", own))
    return next((role for role, pattern in _PATTERNS if pattern.search(words)), None)


def names_a_courtyard(text: str) -> bool:
    return bool(_pattern(_COURTYARD).search(plain(text)))
