// Remembers ticks on this phone, counts them, and opens the next day of a rep's page.
const days = [...document.querySelectorAll("details")];

function stored(action) {
  try {
    return action(localStorage);
  } catch {
    return null; // Some viewers allow no storage. Ticks then last until the page is closed.
  }
}

for (const day of days) {
  const boxes = [...day.querySelectorAll("input")];
  const key = (box) => `fieldroutes/${box.name}`;
  const count = () => {
    const done = boxes.filter((box) => box.checked).length;
    day.querySelector("output").value = done ? `✓ ${done}/${boxes.length}` : "";
  };
  for (const box of boxes) box.checked = stored((store) => store.getItem(key(box))) === "true";
  day.onchange = ({ target }) => {
    stored((store) => store.setItem(key(target), target.checked));
    count();
  };
  count();
}

if (document.querySelectorAll("section").length === 1) {
  const isToCome = (day) => new Date(`${day.dataset.day}T23:59:59`) >= new Date();
  (days.find(isToCome) || days[0]).open = true;
}
