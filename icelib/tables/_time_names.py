"""What headings call the parts of a time, in English, the Nordic languages, German and French."""

import re
from itertools import chain

from icelib.tables.units import name_words, split_unit

# Without accents or spaces. A name after the bar is also used for other things: min, h, mm.
_NAMES = {
    "date": "date dato datum pvm paivamaara paivays dagsetning datetime timestamp dateheure "
    "datumtid datotid datumzeit datumuhrzeit zeitstempel zeitpunkt tidpunkt tidspunkt aikaleima "
    "horodatage messdatum yyyymmdd yyyymmddhh yyyymmddhhmm yyyymmddhhmmss yyyymm ymd aaaammjj "
    "aaaammjjhh aaaamm jjjjmmtt yearmonth |",
    "month and day": "mmdd ddmm monthday mmtt mmjj | md date dato datum pvm paivamaara",
    "year": "year yr yy yyyy jahr jjjj ar aar artal arstall vuosi vvvv annee aaaa | y an aa jj",
    "season": "winter season vinter talvi kausi sasong sesong sæson saison hiver |",
    "month": "month mon mo mth mnth monthyear monat manad maned maaned mnd kk kuukausi kuu mois "
    "manuður | m mm man mn",
    "week": "week wk vecka uke uge viikko vko woche kalenderwoche semaine | kw",
    "day": "day dd dy dom daymonth tag dag dygn døgn pv paiva jour dagur | d j jj tt t da date "
    "dato datum",
    "day of the year": "doy dayyear yearday yday jday julian julianday juliandate jd jdy ordinal "
    "ordinalday ordinaldate ddd tagjahres tagjahr jahrestag julianischertag dagaret dagiaret "
    "arsdag dagnr dagnummer julday julianskdag jourjulien jourannee jouran quantieme vuodenpaiva "
    "| yd",
    "hour": "hour hr hh stunde timme tim tunti heure hhmm hhmn hhmmss hrmn hrmin hourminute hms "
    "klo kl klockan klockslag klokke klokken klokkeslett klokkeslæt uhrzeit kellonaika timeday "
    "tod hourday klukkustund klst kello uhr ortszeit tageszeit messzeit clock time tid zeit aika "
    "timi temps | h std t ut utc gmt lst hours timer timmar termin tidpunkt tidspunkt",
    "minute": "minute minut minutt minuutti minuten minuter minutter minuta minutehour | min mn "
    "mi mm m minutes mins",
    "second": "second sec ss sek sekund sekunde sekunti seconde sekunden sekunder sekunnit | s "
    "seconds secs secondes",
    "millisecond": "millisecond milliseconds msec millis | ms",
}
_LISTS = {part: [some.split() for some in names.split("|")] for part, names in _NAMES.items()}
_FILLERS = re.compile(
    r"utc|gmt|lst|lt|z|ces?t|ees?t|mes?z|tu|local|lokal|locale|rtm|of|the|des|im|pa|av|de|du|l|nr"
    r"|no|num|number|nummer|obs|observation|sample|start|calendar|decimal|iso"
)
# An English month is known by its first three letters; the others need what tells them apart.
MONTHS = {
    start: number
    for number, starts in enumerate(
        (
            "jan jän tammi",
            "feb fév fev helmi",
            "mar mär mrz maalis",
            "apr avr huhti",
            "may mai maj touko",
            "jun juin kesä",
            "jul juil heinä",
            "aug aoû aou elo",
            "sep syys",
            "oct okt loka",
            "nov marras",
            "dec des dez déc joulu",
        ),
        start=1,
    )
    for start in starts.split()
}
MONTH_PATTERN = "|".join(sorted(MONTHS, key=len, reverse=True))


def time_parts(heading: str) -> dict[str, bool]:
    """The parts of a time that a heading can name, and for each whether it is sure.

    Parameters
    ----------
    heading : str
        In English, a Nordic language, German or French.

    Returns
    -------
    dict of str to bool

    Examples
    --------
    >>> time_parts("Aika [Paikallinen aika]"), time_parts("mm"), time_parts("Load")
    ({'hour': True}, {'month': False, 'minute': False}, {})
    """
    for text in (re.sub(r"[(\[].*", "", heading), split_unit(heading)[0]):
        words = name_words(text)
        name = "".join([word for word in words if not _FILLERS.fullmatch(word)] or words)
        # Fortran's whole numbers: iyear, imin. But id is no day, and Nordic is means ice.
        name = name if name in ("id", "is", "it") else name.removeprefix("i")
        found = {p: name in sure for p, (sure, other) in _LISTS.items() if name in sure + other}
        if found:
            return found
    return {}


def mentions(heading: str, part: str) -> bool:
    """Whether a heading has a part's name in it, as gps_hour, Stunden and Messmonat have.

    So has "Sunshine hours": only a column's values can tell.
    """
    names = "|".join(name for name in chain(*_LISTS[part]) if len(name) > 1)
    return any(re.search(f"({names})(s|n|er)?$", word) for word in name_words(heading))
