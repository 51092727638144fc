// Shapes and numbers painted on Leaflet's canvas: one DOM element a shop would be too slow.
(() => {
  const regular = (corners, size, turn) =>
    Array.from({ length: corners }, (_, i) => {
      const angle = (2 * Math.PI * (i + turn)) / corners;
      return [size * Math.sin(angle), -size * Math.cos(angle)];
    });
  const OUTLINES = {
    square: regular(4, 1.28, 0.5),
    diamond: regular(4, 1.28, 0),
    hexagon: regular(6, 1.12, 0),
    triangle: regular(3, 1.55, 0),
    house: [[0, -1.25], [1.3, 0], [0.85, 0], [0.85, 1], [-0.85, 1], [-0.85, 0], [-1.3, 0]],
  };

  function trace(context, shape, x, y, radius) {
    context.beginPath();
    const outline = OUTLINES[shape];
    if (outline) outline.forEach(([dx, dy]) => context.lineTo(x + dx * radius, y + dy * radius));
    else context.arc(x, y, radius, 0, 2 * Math.PI);
    context.closePath();
  }

  function stroke(context, colour, width) {
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: "round" });
    context.stroke();
  }

  Fieldroutes.paint = (context, { look, text, ring }, x, y, radius) => {
    context.globalAlpha = 1;
    context.setLineDash([]);
    if (ring) {
      trace(context, "circle", x, y, radius + 5);
      stroke(context, "#ffffff", 6);
      stroke(context, "#111111", 3);
    }
    trace(context, look.shape, x, y, radius);
    context.fillStyle = look.colour;
    context.fill();
    if (radius > 2.5) stroke(context, "#ffffff", radius > 6 ? 1.5 : 1);
    if (!text || radius < 7) return;
    const size = radius * (text.length > 2 ? 0.95 : 1.2);
    Object.assign(context, { textAlign: "center", textBaseline: "middle", fillStyle: look.ink });
    context.font = `700 ${size}px system-ui, sans-serif`;
    context.fillText(text, x, y + 0.5, 1.8 * radius);
  };

  Fieldroutes.rankAtEachPoint = (marks) => {
    const counts = new Map();
    for (const mark of marks) {
      const point = String(mark.feature.geometry.coordinates);
      mark.options.rank = counts.get(point) || 0;
      counts.set(point, mark.options.rank + 1);
    }
  };

  // As large as the marks in view have room for. Numbers show from a radius of 7.
  Fieldroutes.markRadius = (map, marks) => {
    const view = map.getBounds();
    const seen = marks.filter((mark) => view.contains(mark.getLatLng()));
    if (seen.length > 5000) return 2;
    if (seen.length > 1200) return 3;
    if (seen.length <= 80) return 10;
    const cell = (mark, size) => String(map.project(mark.getLatLng()).divideBy(size).floor());
    const cells = (size) => new Set(seen.map((mark) => cell(mark, size))).size;
    return cells(18) > 0.72 * cells(0.01) ? 8.5 : 4;
  };
})();
