// All that overrides Leaflet's private methods. pyproject.toml bounds Leaflet's version for it.
// Leaflet leaves the canvas between pixels after a jump, which blurs the numbers.
Fieldroutes.SharpCanvas = L.Canvas.extend({
  _reset() {
    L.Canvas.prototype._reset.call(this);
    L.DomUtil.setPosition(this._container, this._bounds.min);
  },
});

// An edge keeps pale lines visible on a light map, and dark ones on a dark map.
Fieldroutes.EdgedLine = L.Polyline.extend({
  _updatePath() {
    const own = this.options;
    const edge = Fieldroutes.dark ? ["#ffffff", 0.6] : ["#000000", 0.25];
    this.options = Object.create(own);
    Object.assign(this.options, { color: edge[0], opacity: edge[1], weight: own.weight + 1.5 });
    this._renderer._updatePoly(this);
    this.options = own;
    this._renderer._updatePoly(this);
  },
});

Fieldroutes.Mark = L.CircleMarker.extend({
  _updatePath() {
    if (!this._renderer._drawing || this._empty()) return;
    const { x, y } = this._point;
    Fieldroutes.paint(this._renderer._ctx, this.options, x, y, this._radius);
  },
  // Marks at one point fan out in a spiral, so that each can be read and clicked.
  _project() {
    const rank = this._radius >= 6 ? this.options.rank : 0;
    const reach = 2.1 * this._radius * Math.sqrt(rank && 0.6 + 0.4 * rank);
    const aside = [reach * Math.cos(2.4 * rank), reach * Math.sin(2.4 * rank)];
    this._point = this._map.latLngToLayerPoint(this._latlng).add(aside).round();
    this._updateBounds();
  },
  // Corners and the ring reach past the radius, and must be wiped with the rest.
  _updateBounds() {
    const reach = 1.6 * this._radius + (this.options.ring ? 9 : 2);
    const corner = [reach, reach];
    this._pxBounds = L.bounds(this._point.subtract(corner), this._point.add(corner));
  },
});
