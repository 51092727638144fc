// Gives each stop its buttons and each day its report, and opens the next day of a rep's page.
const DAYS_BACK = 35; // how long an unsent record of an earlier page goes out with this page's
const DAYS_KEPT = 180; // a browser's storage would fill up in two or three years
const DAY = 86_400_000;
const copyOf = (id) => document.getElementById(id).content.cloneNode(true);
const filled = (words, values) => words.replace(/\{(\w+)}/g, (_, name) => values[name]);

function say(element, text) {
  element.textContent = text;
  element.hidden = !text;
}

const days = [...document.querySelectorAll("details")].map((element) => {
  const { rep, file } = element.closest("section").dataset;
  const [day, dayName] = [element.dataset.day, element.querySelector("h2").textContent];
  const cards = [...element.querySelectorAll("article")].map((card, index) => {
    const name = card.querySelector("h3").textContent;
    return { card, stop: { rep, day, dayName, shop: card.dataset.shop, number: index + 1, name } };
  });
  return { element, rep, file, day, cards, panel: null };
});

// The day, and whatever else is unsent, so that a forgotten day is not lost.
function recordsToSend({ rep, day }) {
  const first = days.find((other) => other.rep === rep).day;
  const isRecent = (record) => (new Date(first) - new Date(record.day)) / DAY <= DAYS_BACK;
  return Records.of(rep).filter((record) =>
    record.day === day ? record.outcome : Records.isUnsent(record) && isRecent(record),
  );
}

function showCard({ card, stop }) {
  const { outcome, note, sentOutcome } = Records.get(stop);
  card.dataset.outcome = outcome;
  for (const button of card.querySelectorAll("[aria-pressed]")) {
    button.setAttribute("aria-pressed", button.value === outcome);
  }
  const box = card.querySelector("textarea");
  if (box.value !== note) box.value = note;
  card.querySelector(".remark").hidden = !outcome;
  const reported = !outcome && sentOutcome ? { outcome: WORDS[sentOutcome] } : null;
  say(card.querySelector(".hint"), reported ? filled(WORDS.reported, reported) : "");
}

function showPanel(day, open) {
  const records = recordsToSend(day);
  const others = new Set(records.filter((r) => r.day !== day.day).map((r) => r.dayName));
  const lines = [
    records.length ? "" : WORDS.empty,
    records.length && open ? filled(WORDS.open, { count: open }) : "",
    others.size ? filled(WORDS.others, { days: [...others].join(", ") }) : "",
  ];
  say(day.panel.querySelector(".contents"), lines.filter(Boolean).join("\n"));
  for (const button of day.panel.querySelectorAll("button")) button.disabled = !records.length;
}

function showDay(day) {
  const records = day.cards.map(({ stop }) => Records.get(stop));
  const count = (outcome) => records.filter((record) => record.outcome === outcome).length;
  const [made, open] = [count("made"), count("")];
  const failed = records.length - made - open;
  const figures = `✓ ${made}/${records.length}${failed ? ` · ✗ ${failed}` : ""}`;
  day.element.querySelector("output").value = made + failed ? figures : "";
  say(day.element.querySelector(".unsent"), records.some(Records.isUnsent) ? WORDS.unsent : "");
  if (day.panel) {
    day.cards.forEach(showCard);
    showPanel(day, open);
  }
}

function show(rep) {
  for (const day of days) if (!rep || day.rep === rep) showDay(day);
  document.getElementById("no-storage").hidden = Records.isStoring();
}

function change(stop, values) {
  Records.change(stop, values);
  for (const { rep, panel } of days) {
    if (panel && rep === stop.rep) {
      say(panel.querySelector(".result"), "");
      panel.querySelector("textarea").hidden = true;
    }
  }
  show(stop.rep);
}

function addButtons({ card, stop }) {
  card.append(copyOf("buttons"));
  for (const button of card.querySelectorAll("button")) {
    // Clearing keeps the note, which comes back with the next outcome.
    button.onclick = () => change(stop, { outcome: button.value });
  }
  card.querySelector("textarea").oninput = ({ target }) => change(stop, { note: target.value });
}

function addPanel(day) {
  day.element.append(copyOf("report"));
  const panel = (day.panel = day.element.querySelector(".report"));
  const [result, box] = [panel.querySelector(".result"), panel.querySelector("textarea")];
  const finish = (records, words) => {
    Records.markSent(records);
    say(result, words);
    show(day.rep);
  };
  panel.querySelector(".send").onclick = async () => {
    const [records, name] = [recordsToSend(day), `${WORDS.file}-${day.file}-${day.day}.txt`];
    const how = await Sending.file(Report.text(records, WORDS), name);
    if (how) finish(records, filled(WORDS[how], { file: name }));
  };
  panel.querySelector(".copy").onclick = async () => {
    const records = recordsToSend(day);
    box.oncopy = null;
    if (await Sending.copy(Report.text(records, WORDS), box)) return finish(records, WORDS.copied);
    say(result, WORDS.byHand);
    box.oncopy = () => finish(records, WORDS.copied);
  };
}

// A team's page has thousands of stops, so a day gets its buttons when it is opened.
function prepare(day) {
  if (day.panel || !day.element.open) return;
  day.cards.forEach(addButtons);
  addPanel(day);
  showDay(day);
}

// Counted from this page too, so that neither a wrong clock nor an old page loses its records.
const earliest = days.reduce((time, { day }) => Math.min(time, Date.parse(day)), Date.now());
Records.forgetBefore(new Date(earliest - DAYS_KEPT * DAY).toISOString().slice(0, 10));

if (document.querySelectorAll("section").length === 1) {
  const isToCome = ({ day }) => new Date(`${day}T23:59:59`) >= new Date();
  (days.find(isToCome) || days[0]).element.open = true;
}
for (const day of days) {
  day.element.ontoggle = () => prepare(day);
  prepare(day);
}
show();

// Each tap on the file in a chat opens another tab.
addEventListener("storage", ({ key }) => {
  Records.load(key);
  show();
});
addEventListener("beforeunload", (event) => {
  const isUnsent = ({ rep }) => Records.of(rep).some(Records.isUnsent);
  if (!Records.isStoring() && days.some(isUnsent)) event.preventDefault();
});
