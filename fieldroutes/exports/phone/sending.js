// Getting a report off the phone.
const Sending = {
  // Gives "shared", "saved", or "" if the rep thought better of it.
  async file(text, name) {
    // Plain text, since browsers share only a few types. The mark makes Notepad show accents.
    const file = new File([`\ufeff${text}\n`], name, { type: "text/plain" });
    try {
      if (navigator.canShare?.({ files: [file] })) {
        await navigator.share({ files: [file] });
        return "shared";
      }
    } catch (error) {
      // InvalidStateError: a second tap while the first one's choice of apps is still open.
      if (["AbortError", "InvalidStateError"].includes(error.name)) return "";
    }
    const link = Object.assign(document.createElement("a"), { download: name });
    link.href = URL.createObjectURL(file);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    return "saved";
  },

  // Gives whether the text is on the clipboard. If not, it is left selected in the box.
  async copy(text, box) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      Object.assign(box, { hidden: false, value: text });
      box.focus();
      box.setSelectionRange(0, box.value.length);
      return Boolean(document.execCommand?.("copy"));
    }
  },
};
