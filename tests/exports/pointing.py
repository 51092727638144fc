"""Finding things on a map's canvas. `frame` is a Playwright page, or the frame of `st_folium`."""

_LAYERS = "Fieldroutes.drawings.flatMap((drawing) => drawing.group.getLayers())"


def shown(frame, kind):
    """The properties of the features of that kind that are on the map now."""
    found = frame.evaluate(f"{_LAYERS}.map((layer) => layer.feature.properties)")
    return [properties for properties in found if properties["kind"] == kind]


def spot(frame, shop_id):
    """Where a shop's mark is, in pixels from the map's corner."""
    return frame.evaluate(
        f"""(id) => {{
            const mark = {_LAYERS}.find((layer) => layer.feature.properties.shop_id === id);
            const {{ x, y }} = Fieldroutes.map.layerPointToContainerPoint(mark._point);
            return {{ x, y }};
        }}""",
        shop_id,
    )


def tooltip(frame, shop_id):
    """The lines shown after a click on the shop."""
    frame.locator(".fr-map").click(position=spot(frame, shop_id))
    return frame.locator(".fr-tooltip").last.inner_text().splitlines()
