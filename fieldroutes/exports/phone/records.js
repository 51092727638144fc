// What the rep has recorded, kept in the browser's storage where there is any.
// A record has: rep, day, shop, outcome ("" once cleared), note, at (seconds), sentAt, sentOutcome,
// and the words that a report needs: dayName, number, name.
const Records = (() => {
  const PREFIX = "fieldroutes/visit/";
  const known = new Map();
  const key = ({ rep, day, shop }) => PREFIX + JSON.stringify([rep, day, shop]);
  let storing = true;

  function stored(action) {
    try {
      return action(localStorage);
    } catch {
      storing = false; // Some viewers allow no storage, and any storage can be full.
      return null;
    }
  }

  function load(name) {
    if (!name?.startsWith(PREFIX)) return;
    try {
      const record = JSON.parse(stored((store) => store.getItem(name)));
      const texts = [record.rep, record.day, record.shop, record.note, record.name];
      const whole = texts.every((text) => typeof text === "string") && Number.isInteger(record.at);
      if (whole && ["", "made", "missed", "closed"].includes(record.outcome)) known.set(name, record);
    } catch {
      // Not a record of ours.
    }
  }

  function save(record) {
    known.set(key(record), record);
    stored((store) => store.setItem(key(record), JSON.stringify(record)));
  }

  // Earlier pages stored a tick and no time. Any real record must count as later than that.
  function tick(stop) {
    const name = `fieldroutes/${stop.day}/${stop.rep}/${stop.shop}`;
    const ticked = stored((store) => store.getItem(name)) === "true";
    return { ...stop, outcome: ticked ? "made" : "", note: "", at: 1 };
  }

  stored((store) => {
    Object.keys(store).forEach(load);
    store.setItem(PREFIX, "");
    store.removeItem(PREFIX);
  });

  return {
    load,
    isStoring: () => storing,
    isUnsent: (record) => Boolean(record.outcome) && record.sentAt !== record.at,
    of: (rep) => [...known.values()].filter((record) => record.rep === rep),
    // A re-plan may have given the stop another number, so this page's words go first.
    get(stop) {
      known.set(key(stop), { ...(known.get(key(stop)) ?? tick(stop)), ...stop });
      return known.get(key(stop));
    },
    change(stop, values) {
      const record = this.get(stop);
      // A correction is later than what was sent, even if the phone's clock has been put back.
      const at = Math.max(Math.floor(Date.now() / 1000), record.at, (record.sentAt ?? 0) + 1);
      save({ ...record, ...values, at });
    },
    forgetBefore(day) {
      for (const [name, record] of known) {
        if (record.day >= day) continue;
        known.delete(name);
        stored((store) => store.removeItem(name));
      }
    },
    markSent(records) {
      for (const sent of records) {
        save({ ...known.get(key(sent)), sentAt: sent.at, sentOutcome: sent.outcome });
      }
    },
  };
})();
