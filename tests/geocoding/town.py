"""A made-up extract, laid out in metres east and north so that right answers can be worked out."""

from xml.sax.saxutils import quoteattr

from pyproj import Geod

GEOD = Geod(ellps="WGS84")
ORIGIN = (-34.6, -58.4)


def at(east, north):
    lon = GEOD.fwd(ORIGIN[1], ORIGIN[0], 90, east)[0]
    return GEOD.fwd(lon, ORIGIN[0], 0, north)[1], lon


def metres(one, other):
    return GEOD.inv(one[1], one[0], other[1], other[0])[2]


class Drawing:
    def __init__(self):
        self.items = {"node": [], "way": [], "relation": []}

    def add(self, kind, attributes, body, tags):
        number = len(self.items[kind]) + 1
        for key, value in tags.items():
            key = key.replace("addr_", "addr:")
            body += f"<tag k={quoteattr(key)} v={quoteattr(str(value))}/>"
        self.items[kind].append(f'<{kind} id="{number}" {attributes}>{body}</{kind}>')
        return number

    def node(self, east, north, **tags):
        return self.add("node", 'lat="{:.7f}" lon="{:.7f}"'.format(*at(east, north)), "", tags)

    def door(self, street, number, east, north, **tags):
        return self.node(east, north, addr_street=street, addr_housenumber=number, **tags)

    def way(self, *points, **tags):
        nodes = [point if isinstance(point, int) else self.node(*point) for point in points]
        return self.add("way", "", "".join(f'<nd ref="{node}"/>' for node in nodes), tags)

    def road(self, name, *points, **tags):
        return self.way(*points, highway="residential", name=name, **tags)

    def square(self, east, north, half=10, **tags):
        first = self.node(east - half, north - half)
        corners = [(east + half * x, north + half * y) for x, y in ((1, -1), (1, 1), (-1, 1))]
        return self.way(first, *corners, first, **tags)

    def relation(self, kind, member, role, **tags):
        self.add("relation", "", f'<member type="{kind}" ref="{member}" role="{role}"/>', tags)


def write_town(path):
    draw = Drawing()
    draw.node(500, 500, place="town", name="Villa Clara")
    draw.node(40_000, 0, place="town", name="Puerto Lejano")
    draw.relation("way", 99_999, "outer", boundary="administrative", name="Provincia Grande")

    draw.road("Avenida Corrientes", (0, 0), (500, 0), (1000, 0), 99_999)  # clipped
    draw.road("Callao", (500, -300), (500, 0), (500, 300), old_name="Calle de las Tunas")
    draw.door("Av. Corrientes", 100, 100, 10, addr_postcode="1043")
    draw.door("Avenida Corrientes", 300, 300, 10)
    draw.door("Avenida Corrientes", "300 B", 315, 10)
    draw.door("Avenida Corrientes", "401;403", 400, -10)
    draw.door("Avenida Corrientes", "451-455", 450, -10)
    draw.square(600, 20, building="yes", addr_street="Avenida Corrientes", addr_housenumber=600)
    court = {"addr_street": "Avenida Corrientes", "addr_housenumber": 700}
    draw.relation("way", draw.square(700, 20), "outer", type="multipolygon", **court)
    unnamed = draw.node(510, 100, addr_housenumber=20)
    draw.relation("node", unnamed, "house", type="associatedStreet", name="Callao")

    draw.road("9 de Julio", (0, 200), (400, 200))
    ends = draw.door("9 de Julio", 101, 0, 210), draw.door("9 de Julio", 301, 300, 310)
    draw.way(ends[0], (300, 210), ends[1], addr_interpolation="odd")

    for row, (name, number) in enumerate(
        [
            ("Avenida de Mayo", 25),
            ("Calle León y Castillo", 97),
            ("Rua de São João", 5),
            ("Travessa de São João", 7),
            ("Avenida Doctor Juan Bautista Justo", 1234),
            ("Calle 13", 456),
            ("Hauptstraße", 8),
            ("North Clark Street", 7117),
            ("Calle Villa Clara", 3),
            ("Calle Rueda", 4),
            ("Avenida Dom João II", 30),
        ]
    ):
        north = 1000 + 100 * row
        draw.road(name, (0, north), (200, north))
        draw.door(name, number, 50, north + 5)

    draw.road("Calle Curva", (2000, 0), (2000, 100), (2100, 100))
    draw.door("Calle Curva", 2, 2000, 0)
    draw.door("Calle Curva", 42, 2100, 100)

    draw.relation(
        "way", draw.square(3500, 0, 700), "outer", boundary="administrative", name="Lomas"
    )
    draw.road("Calle Larga", (3000, 0), (4000, 0))
    for number in range(2, 20, 2):
        draw.door("Calle Larga", number, 3900 if number == 8 else 3000 + 5 * number, 10)

    for east in (0, 40_000):
        draw.road("Calle Mayor", (east, -600), (east + 200, -600))
        draw.door("Calle Mayor", 10, east + 50, -590)
    draw.road("Calle del Faro", (40_000, 100), (40_200, 100))
    draw.door("Calle del Faro", 1, 40_050, 110)

    body = "\n".join(item for items in draw.items.values() for item in items)
    path.write_text(f'<?xml version="1.0"?>\n<osm version="0.6">\n{body}\n</osm>', encoding="utf-8")
    return path
