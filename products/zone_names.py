"""A time zone as a circular prints it: its IANA name, whose English words are replaced in German."""

from django.utils.translation import get_language

# The regions, and the places with a market or a capital whose German name differs.
_GERMAN = {
    "Africa": "Afrika",
    "America": "Amerika",
    "Antarctica": "Antarktis",
    "Arctic": "Arktis",
    "Asia": "Asien",
    "Atlantic": "Atlantik",
    "Australia": "Australien",
    "Europe": "Europa",
    "Indian": "Indik",
    "Pacific": "Pazifik",
    "Algiers": "Algier",
    "Argentina": "Argentinien",
    "Athens": "Athen",
    "Azores": "Azoren",
    "Baghdad": "Bagdad",
    "Belgrade": "Belgrad",
    "Brussels": "Brüssel",
    "Bucharest": "Bukarest",
    "Cairo": "Kairo",
    "Canary": "Kanaren",
    "Copenhagen": "Kopenhagen",
    "Damascus": "Damaskus",
    "Havana": "Havanna",
    "Hong_Kong": "Hongkong",
    "Karachi": "Karatschi",
    "Kyiv": "Kyjiw",
    "Lisbon": "Lissabon",
    "Luxembourg": "Luxemburg",
    "Mexico_City": "Mexiko-Stadt",
    "Moscow": "Moskau",
    "Muscat": "Maskat",
    "Nicosia": "Nikosia",
    "Prague": "Prag",
    "Qatar": "Katar",
    "Riyadh": "Riad",
    "Rome": "Rom",
    "Singapore": "Singapur",
    "Taipei": "Taipeh",
    "Tashkent": "Taschkent",
    "Tbilisi": "Tiflis",
    "Tehran": "Teheran",
    "Tokyo": "Tokio",
    "Vienna": "Wien",
    "Warsaw": "Warschau",
    "Yerevan": "Eriwan",
    "Zurich": "Zürich",
}
_ENGLISH = {german: english for english, german in _GERMAN.items()}


def zone_name(zone: str) -> str:
    if not (get_language() or "").startswith("de"):
        return zone
    return "/".join(_GERMAN.get(part, part) for part in zone.split("/"))


def zone_called(name: str) -> str:
    """The IANA name again."""
    return "/".join(_ENGLISH.get(part, part) for part in name.split("/"))
