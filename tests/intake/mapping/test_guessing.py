import pytest

from fieldroutes.intake.mapping.guessing import guess_columns
from tests.intake.reading import places, refusal, said, shops, table

FIELDS = ["id", "name", "address", "city", "lat", "lon", "hours", "service_min", "rep", "days"]
ROW = "007;Sol;Mayor 5;Lugo;43.01;-7.55;9-13;20;Ana;mon"


@pytest.mark.parametrize(
    "header",
    [
        "Store ID;StoreName;Street Address;Town;Latitude;Lng;Opening Hours;Visit (min)"
        ";Sales Rep;Days",
        "Cód. Cliente;Razón Social;Dirección;Localidad;Latitud;Longitud;Horario de atención"
        ";Duración de la visita;Vendedor asignado;Días de visita",
        "Código;Nome da loja;Endereço;Cidade;LATITUDE;LONGITUDE;Horário;Tempo de visita;Promotor"
        ";Dia da semana",
        "Code client;Enseigne;Adresse;Ville;Lat.;Long.;Horaires d'ouverture;Durée"
        ";Représentant;Jours",
        "Kundennummer;Firma;Anschrift;Ort;Breite;Länge;Öffnungszeiten;Besuchsdauer;Vertreter;Tage",
        "ID *;NAME *;address_1;CITY;geo.lat;geo.lon;HOURS;Service Min;REP;days",
    ],
)
def test_headers_in_five_languages(header):
    expected = dict(zip(FIELDS, header.split(";"), strict=True))
    assert guess_columns(table(f"{header}\n{ROW}")) == expected


def test_columns_that_only_resemble_a_field_are_kept_as_they_are():
    (shop,) = shops(
        "N°;Nombre del titular;Nombre;Código postal;Calle;Nro;lat;lon;Fecha de apertura;Service"
        ";Cantidad de empleados;Open;Número de teléfono\n"
        "1;Pía Paz;Sol;01407;Mayor;5;43.01;-7.55;2020-01-01;Delivery;4;yes;555"
    )
    assert (shop.name, shop.address, shop.postcode) == ("Sol", "Mayor 5", "01407")
    assert (shop.hours, shop.service_min, shop.demand, shop.fault) == ("", None, 0, None)
    assert len(shop.extra) == 7


def test_a_register_with_its_own_words():
    (shop,) = shops(
        "PK;PROVINCIA;NOMBRE_BOTICA;CLASE-VIAL;NOMBRE-VIA;TIPO-NUM;NUM;COORDENADA-X;COORDENADA-Y"
        ";LATITUD;LONGITUD\n9;Madrid;Sol;CALLE;MAYOR;V;5.0;440291;4474254;40.4168;-3.7038"
    )
    assert (shop.name, shop.address, shop.lat) == ("Sol", "CALLE MAYOR 5", 40.4168)


def test_columns_without_headers_are_found_by_their_cells():
    found = shops(
        "Av. Mayo 12,Sol,12.5,-34.6037,-58.3816\nCalle Perú 80,Luna,99.1,-34.6100,-58.4000"
    )
    assert [(s.name, s.address) for s in found] == [
        ("Sol", "Av. Mayo 12"),
        ("Luna", "Calle Perú 80"),
    ]
    assert places(found) == [(-34.6037, -58.3816), (-34.61, -58.4)]


def test_a_column_called_customer_holds_codes_or_names():
    assert shops("Cliente;Nombre;lat;lon\nC101;Sol;43.01;-7.55")[0].id == "C101"
    assert shops("Cliente;lat;lon\nSol 24;43.01;-7.55")[0].name == "Sol 24"


@pytest.mark.parametrize("header", ["DS_ENDERECO", "Dirección fiscal", "Onde"])
def test_addresses_under_unusual_headers(header):
    assert shops(f"NM_LOJA;{header}\nSol;Rua Nova, 5")[0].address == "Rua Nova, 5"


def test_the_user_overrules_the_guess():
    text = "name,Brand,lat,lon,p,q,hours\nA,B,1.5,2.5,43.01,-7.55,ask"
    (shop,) = shops(text, columns={"name": "brand", "y": "p", "lon": "q", "hours": ""})
    assert (shop.name, shop.lat, shop.lon, shop.fault) == ("B", 43.01, -7.55, None)
    assert 'no column "r"' in refusal(shops, text, columns={"lat": "r"})
    assert 'no field called "colour"' in refusal(shops, text, columns={"colour": "p"})


@pytest.mark.parametrize("text", ["name,phone\nA,555", "name,lat\nA,43.01", "name,Longitud\nA,4.5"])
def test_no_position_columns(text):
    assert "No columns with positions or addresses" in refusal(shops, text)


def test_a_column_of_prose_under_a_guessed_header_is_reported_once():
    rows = (f"S{n};43.0{n}1;-7.55;Consultar al {n}" for n in range(12))
    found = shops("\n".join(["name;lat;lon;Horario", *rows]))
    assert not any(shop.fault for shop in found)
    assert "not used in planning: Horario" in said(found)


def test_a_second_column_of_hours_is_not_passed_over_in_silence():
    found = shops("lat;lon;hours;hours;Horario sábado\n43.01;-7.55;9-13;16-20;9-12")
    assert "not used in planning: hours (2), Horario sábado" in said(found)
