// Appended to a report by check-report. Replaces the page with its faults, or with "ok".
addEventListener("load", () => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const box = element => element.getBoundingClientRect();
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
  const faults = [];

  for (const part of [".network .queue", ".level", ".card", "td", ".bar", ".whisker", ".band", ".curve", ".tangent", ".cross", ".callout", "pre.model"]) {
    if (!all(part).some(element => box(element).width > 0)) faults.push(`nothing is drawn for ${part}`);
  }
  if (performance.getEntriesByType("resource").length > 0) faults.push("the page fetches something");
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
  for (const link of all("a")) {
    if (!document.querySelector(link.getAttribute("href"))) faults.push(`the link "${link.textContent}" leads nowhere`);
  }

  for (const drawing of all("svg")) {
    const [frame, texts] = [box(drawing), all("text", drawing)];
    if (/NaN|Infinity/.test(drawing.outerHTML)) faults.push(`"${drawing.ariaLabel}" has a coordinate that is no number`);
    texts.forEach((text, index) => {
      const own = box(text);
      if (own.left < frame.left - 4 || own.right > frame.right + 4) faults.push(`"${text.textContent}" sticks out of its drawing`);
      for (const other of texts.slice(index + 1).filter(other => overlap(own, box(other)))) {
        faults.push(`"${text.textContent}" overlaps "${other.textContent}"`);
      }
    });
  }

  document.documentElement.textContent = `verdict: ${faults.join("; ") || "ok"}.`;
});
