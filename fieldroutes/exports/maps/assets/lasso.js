// Drawing round shops by hand. st_folium listens for "draw:created" and returns the outline.
Fieldroutes.addLasso = (map, { label }) => {
  const control = L.control({ position: "topleft" });
  const button = Fieldroutes.element("button", "fr-lasso", null, label);
  const sheet = Fieldroutes.element("div", "fr-lasso-sheet", map.getContainer());
  const style = { color: Fieldroutes.dark ? "#ffffff" : "#111111", weight: 2, dashArray: "4 4" };
  const outline = L.polygon([], { ...style, renderer: L.svg(), interactive: false });
  outline.feature = { type: "Feature", properties: { kind: "lasso" } };
  let points = null;

  function arm(armed) {
    points = null;
    outline.remove();
    sheet.hidden = !armed;
    button.setAttribute("aria-pressed", armed);
    map.dragging[armed ? "disable" : "enable"]();
  }

  button.onclick = () => arm(sheet.hidden);
  sheet.onpointerdown = (event) => {
    sheet.setPointerCapture(event.pointerId);
    points = [map.mouseEventToLatLng(event)];
    outline.setLatLngs(points).addTo(map);
  };
  sheet.onpointermove = (event) => {
    if (!points) return;
    points.push(map.mouseEventToLatLng(event));
    outline.setLatLngs(points);
  };
  sheet.onpointerup = () => {
    if (points?.length > 2) map.fire("draw:created", { layer: outline, layerType: "polygon" });
    arm(false);
  };
  sheet.onpointercancel = () => arm(false);
  document.addEventListener("keydown", (event) => event.key === "Escape" && arm(false));

  [button, sheet].forEach((element) => L.DomEvent.disableClickPropagation(element));
  control.onAdd = () => button;
  control.addTo(map);
  arm(false);
};
