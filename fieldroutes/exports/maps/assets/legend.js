// The legend of map.html: figures for each rep, and the choice of reps, day and layers.
// A plan's figures are summed from its routes. Those of territories come ready, with `totals`.
(() => {
  const { element } = Fieldroutes;

  function checkbox(parent, checked) {
    return Object.assign(element("input", "", parent), { type: "checkbox", checked });
  }

  function swatch(parent, look, hasLine) {
    const canvas = Object.assign(element("canvas", "", parent), { width: 88, height: 36 });
    const context = canvas.getContext("2d");
    context.scale(2, 2);
    Object.assign(context, { strokeStyle: look.colour, lineWidth: 3 });
    context.setLineDash(look.dashes.map((length) => 1.5 * length));
    context.moveTo(0, 9);
    context.lineTo(38, 9);
    if (hasLine) context.stroke();
    else canvas.className = "fr-mark";
    Fieldroutes.paint(context, { look }, 35, 9, 6);
  }

  function dayChoice(parent, { days, words }) {
    if (days.length < 2) {
      element("p", "", parent, days[0]?.label);
      return { value: "" };
    }
    const choice = element("select", "", parent);
    for (const day of [{ value: "", label: words.allDays }, ...days]) {
      element("option", "", choice, day.label).value = day.value;
    }
    return choice;
  }

  function repRow(table, { columns, totals }, { name, look, figures = [] }) {
    const row = table.insertRow();
    const box = checkbox(row.insertCell(), true);
    const button = element("button", "", row.insertCell());
    if (look) swatch(button, look, !totals);
    box.ariaLabel = element("bdi", "", button, name).textContent;
    const cells = columns.map((_, index) => element("td", "", row, figures[index]));
    return { box, button, cells };
  }

  function build(panel, legend) {
    const { words, reps, columns, totals, days } = legend;
    element("summary", "", panel, words.title);
    const day = dayChoice(panel, legend);
    const table = element("table", "", element("div", "fr-reps", panel));
    element("tr", "", table, ["", "", ...columns].map((html) => `<th>${html}</th>`).join(""));
    const team = repRow(table, legend, { name: words.everyone, figures: totals });
    const rows = new Map(reps.map((rep, index) => [index, repRow(table, legend, rep)]));
    const toggle = (html, checked) => {
      const label = element("label", "", panel, html);
      label.prepend(checkbox(label, checked));
      return label.firstChild;
    };
    const territories = toggle(words.territories, days.length > 1 || Boolean(totals));
    const leftOut = words.leftOut && toggle(`<i class="fr-cross">×</i>${words.leftOut}`, true);
    if (words.estimated) element("p", "", panel, `<i class="fr-dots"></i>${words.estimated}`);
    if (reps.length > 1) element("p", "fr-hint", panel, words.hint);
    return { day, team, rows, territories, leftOut };
  }

  function showFigures({ day, team, rows }, { language, unitMetres }) {
    const routes = Fieldroutes.drawings.flatMap(({ data }) => data.routes || []);
    const sums = new Map([team, ...rows.values()].map((row) => [row, { visits: 0, metres: 0 }]));
    for (const route of routes.filter((route) => !day.value || route.day === day.value)) {
      for (const sum of [sums.get(team), sums.get(rows.get(route.rep))]) {
        sum.visits += route.visits;
        sum.metres += route.metres;
      }
    }
    const tenths = { minimumFractionDigits: 1, maximumFractionDigits: 1 };
    sums.forEach(({ visits, metres }, row) => {
      row.cells[0].textContent = visits.toLocaleString(language);
      row.cells[1].textContent = (metres / unitMetres).toLocaleString(language, tenths);
    });
  }

  function showChosen({ day, team, rows, territories, leftOut }) {
    const hasRep = (index) => rows.get(index).box.checked;
    const hasRoute = (route) => hasRep(route.rep) && (!day.value || route.day === day.value);
    for (const { data, show } of Fieldroutes.drawings) {
      show(({ kind, rep, route, routes = [route] }) => {
        if (kind === "territory") return territories.checked && hasRep(rep);
        if (kind === "owned") return hasRep(rep);
        if (kind === "left_out") return leftOut.checked;
        return routes.some((index) => hasRoute(data.routes[index]));
      });
    }
    const chosen = [...rows.keys()].filter(hasRep).length;
    team.box.checked = chosen === rows.size;
    team.box.indeterminate = chosen > 0 && chosen < rows.size;
  }

  function fitChosen(map) {
    const { group } = Fieldroutes.drawings.find(({ data }) => data.routes || data.looks);
    const bounds = group.getBounds();
    if (bounds.isValid()) Fieldroutes.fit(map, bounds);
  }

  Fieldroutes.addLegend = (map, legend) => {
    const panel = element("details", "fr-legend");
    panel.open = map.getSize().x > 700;
    const inputs = build(panel, legend);
    const { team, rows } = inputs;
    const update = () => {
      if (!legend.totals) showFigures(inputs, legend);
      showChosen(inputs);
    };
    panel.onchange = update;
    team.box.onchange = () => rows.forEach((row) => (row.box.checked = team.box.checked));
    for (const clicked of [team, ...rows.values()]) {
      clicked.button.onclick = () => {
        rows.forEach((row) => (row.box.checked = clicked === team || clicked === row));
        update();
        fitChosen(map);
      };
    }
    L.DomEvent.disableClickPropagation(panel).disableScrollPropagation(panel);
    Object.assign(L.control({ position: "topright" }), { onAdd: () => panel }).addTo(map);
    update();
    Fieldroutes.fit(map, Fieldroutes.bounds);
  };
})();
