// Turns the GeoJSON of layers.py into Leaflet layers.
(() => {
  const PLAIN = {
    pin: { look: { colour: "#1f6fb2", shape: "circle" } },
    warning: { look: { colour: "#f5a300", ink: "#111111", shape: "triangle" }, text: "!" },
    left_out: { look: { colour: "#c00000", ink: "#ffffff", shape: "square" }, text: "×" },
    base: { look: { colour: "#222222", shape: "house" } },
  };
  const LINE_WIDTH = 3;
  const ROOM_FOR_A_NAME = 50; // pixels
  const LARGEST = { stop: 10, pin: 6, owned: 6 };

  const place = ([lon, lat]) => Fieldroutes.place(lat, lon);

  function line({ geometry, properties }, data) {
    const { look } = data.routes[properties.route];
    const dashes = properties.estimated ? data.estimatedDashes : look.dashes;
    return new Fieldroutes.EdgedLine(geometry.coordinates.map(place), {
      color: look.colour,
      weight: LINE_WIDTH,
      lineCap: properties.estimated || !dashes.length ? "round" : "butt",
      dashArray: dashes.map((length) => length * LINE_WIDTH).join(" "),
    });
  }

  function territory(feature) {
    const { colour, label, middle, width } = feature.properties;
    const area = L.GeoJSON.geometryToLayer(feature, {
      coordsToLatLng: place,
      pane: "territories",
      interactive: false,
      color: colour,
      weight: label ? 1.5 : 1,
      opacity: 0.6,
      fillOpacity: label ? 0.2 : 0.12,
    });
    if (!label) return area;
    const name = L.tooltip({ className: "fr-name", direction: "center", permanent: true });
    name.setLatLng(place(middle)).setContent(label);
    // A name would hide an area that is smaller than itself. `width` is in degrees.
    const fits = () => (width * 256 * 2 ** Fieldroutes.map.getZoom()) / 360 > ROOM_FOR_A_NAME;
    const fade = () => name.setOpacity(fits() ? 0.9 : 0);
    area.on("add", () => {
      Fieldroutes.map.addLayer(name).on("zoomend", fade);
      fade();
    });
    return area.on("remove", () => Fieldroutes.map.removeLayer(name).off("zoomend", fade));
  }

  function mark({ geometry, properties }, data, selected) {
    const { kind, rep, route, number, shop_id } = properties;
    const plain = kind === "owned" ? { look: data.looks[rep] } : PLAIN[kind];
    const style = plain || { look: data.routes[route].look, text: String(number) };
    const options = { ...style, ring: selected.has(shop_id), radius: kind === "base" ? 10 : 7.5 };
    return new Fieldroutes.Mark(place(geometry.coordinates), options);
  }

  function describe({ kind, route, number, label, note, estimated }, data) {
    const own = data.routes?.[route];
    if (kind === "line") {
      return `<b>${own.label}</b>\n${own.note}${estimated ? `\n${data.estimatedNote}` : ""}`;
    }
    if (kind === "stop") return `<b>${number}. ${label}</b>\n${note}\n${own.label}`;
    return `<b>${label}</b>\n${note}`;
  }

  // One tooltip serves a whole layer. A tap shows it too, as phones cannot hover.
  function addTooltip(group, data) {
    const tooltip = L.tooltip({ className: "fr-tooltip", opacity: 1, offset: [12, 0] });
    group.on("mouseover click", ({ layer, latlng }) => {
      const text = describe(layer.feature.properties, data);
      tooltip.setLatLng(latlng).setContent(text).addTo(Fieldroutes.map);
    });
    group.on("mouseout remove", () => tooltip.remove());
  }

  function resize(group) {
    const kind = (layer) => layer.feature.properties.kind;
    const marks = group.getLayers().filter((layer) => kind(layer) in LARGEST);
    const room = Fieldroutes.markRadius(Fieldroutes.map, marks);
    const weight = Math.min(LINE_WIDTH, room / 2);
    group.eachLayer((layer) => {
      if (kind(layer) === "line" && layer.options.weight !== weight) layer.setStyle({ weight });
      const radius = Math.min(room, LARGEST[kind(layer)]);
      if (radius && layer.getRadius() !== radius) layer.setRadius(radius);
    });
  }

  Fieldroutes.draw = (group, data) => {
    const selected = new Set(data.selected);
    const layers = data.features.map((feature) => {
      const make = { line, territory }[feature.properties.kind] || mark;
      return Object.assign(make(feature, data, selected), { feature });
    });
    layers.sort((a, b) => Boolean(a.options.ring) - Boolean(b.options.ring));

    const refresh = () => resize(group);
    const drawing = {
      data,
      group,
      // Shows the features whose properties pass the test.
      show(passes) {
        group.clearLayers();
        const shown = layers.filter((layer) => passes(layer.feature.properties));
        Fieldroutes.rankAtEachPoint(shown.filter((layer) => layer instanceof Fieldroutes.Mark));
        shown.forEach((layer) => group.addLayer(layer));
        refresh();
      },
    };
    group.on("add", () => {
      Fieldroutes.drawings.push(drawing);
      Fieldroutes.map.on("moveend", refresh);
    });
    group.on("remove", () => {
      Fieldroutes.drawings = Fieldroutes.drawings.filter((other) => other !== drawing);
      Fieldroutes.map.off("moveend", refresh);
    });
    addTooltip(group, data);
    drawing.show(() => true);
  };
})();
