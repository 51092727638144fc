// The view, background and controls of a map. Text arrives as HTML, escaped in Python.
window.Fieldroutes = { middle: 0, dark: false, drawings: [] };

// Longitudes are kept within 180 degrees of the middle, so that the date line cuts nothing.
Fieldroutes.place = (lat, lon) =>
  L.latLng(lat, lon - 360 * Math.round((lon - Fieldroutes.middle) / 360));

Fieldroutes.element = (tag, className, parent, html = "") => {
  const element = L.DomUtil.create(tag, className, parent);
  element.innerHTML = html;
  return element;
};

// Shows the bounds in the part of the map that the legend leaves free.
Fieldroutes.fit = (map, bounds) => {
  const legend = map.getContainer().querySelector(".fr-legend[open]");
  const covered = legend && map.getSize().x > 700 ? legend.offsetWidth : 0;
  const padding = { paddingTopLeft: [36, 30], paddingBottomRight: [36 + covered, 36] };
  map.fitBounds(bounds, { ...padding, maxZoom: 17, animate: false });
};

(() => {
  function openOn(map, bounds) {
    const container = map.getContainer();
    let fitted = false;
    const refit = () => {
      map.invalidateSize();
      // In a hidden tab the map has no size yet.
      if (fitted || !container.clientWidth || !container.clientHeight) return;
      fitted = true;
      Fieldroutes.fit(map, bounds);
    };
    refit();
    new ResizeObserver(refit).observe(container);
  }

  function unpack(steps) {
    const line = [];
    for (let i = 0, lat = 0, lon = 0; i < steps.length; i += 2) {
      line.push(Fieldroutes.place((lat += steps[i]) / 1e5, (lon += steps[i + 1]) / 1e5));
    }
    return line;
  }

  function addStreets(map, streets, attribution) {
    map.createPane("streets").style.zIndex = 150; // under the tiles
    const lines = L.polyline(streets.map(unpack), {
      renderer: L.canvas({ pane: "streets" }),
      color: Fieldroutes.dark ? "#454c57" : "#cfccc4",
      interactive: false,
      attribution,
    });
    const scale = () => lines.setStyle({ weight: Math.max(0.7, 1.5 ** (map.getZoom() - 14.5)) });
    scale();
    map.on("zoomend", scale).addLayer(lines);
  }

  async function addTiles(map, { url, attribution, askFirst }) {
    if (askFirst) {
      const first = L.Util.template(url, { s: "a", r: "", x: 0, y: 0, z: 0 });
      const granted = await fetch(first).then((reply) => reply.ok, () => false);
      if (!granted) return;
    }
    L.tileLayer(url, { attribution, maxNativeZoom: 19, maxZoom: 20 }).addTo(map);
  }

  Fieldroutes.setUp = (map, { bounds, dark, miles, tiles, streets, streetCredit, words }) => {
    const middle = (bounds[0][1] + bounds[1][1]) / 2;
    Object.assign(Fieldroutes, { map, bounds, dark, middle });
    map.getContainer().classList.add("fr-map", dark ? "fr-dark" : "fr-light");
    map.createPane("territories").style.zIndex = 300; // under the routes
    map.options.renderer = new Fieldroutes.SharpCanvas({ tolerance: 3, padding: 0.2 });
    L.control.zoom({ zoomInTitle: words.zoomIn, zoomOutTitle: words.zoomOut }).addTo(map);
    L.control.scale({ metric: !miles, imperial: miles }).addTo(map);
    openOn(map, bounds);
    if (streets.length) addStreets(map, streets, streetCredit);
    if (tiles) addTiles(map, tiles);
  };
})();
