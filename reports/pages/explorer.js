// The catch explorer. It shows rows of a table that the step `advice` calculated, and calculates none itself.
(() => {
  const explorer = document.currentScript.parentElement;
  const { rows, stops, decimal } = JSON.parse(explorer.querySelector("script[type='application/json']").textContent);
  const form = explorer.querySelector("form");
  const remark = form.querySelector(".explorer-remark");
  const sliders = form.querySelectorAll("[data-slides]");
  const boxes = form.querySelectorAll("[data-types]");
  const written = (row, quantity) => row.figures[quantity === "catch" ? 0 : 1];

  // Of rows that are equally near, the first: the advice, or else a scenario.
  function nearest(among, quantity, value) {
    const distance = (row) => Math.abs(row[quantity] - value);
    return among.reduce((best, row) => (distance(row) < distance(best) - 1e-7 * value ? row : best));
  }

  // The control that the reader is `using` is left as it is.
  function show(row, using, words = "") {
    form.querySelectorAll("dd").forEach((cell, place) => (cell.textContent = row.figures[place]));
    form.querySelector(".explorer-basis").textContent = row.basis && row.basis + ".";
    form.querySelector(".explorer-standing").textContent = row.standing;
    form.querySelector(".explorer-warning").textContent = row.warning;
    remark.textContent = words;
    form.querySelectorAll(".dot").forEach((dot, chart) => {
      dot.setAttribute("cx", row.dots[chart][0]);
      dot.setAttribute("cy", row.dots[chart][1]);
    });
    for (const slider of sliders) {
      const quantity = slider.dataset.slides;
      const own = stops[quantity].map((number) => rows[number]);
      slider.max = own.length - 1;
      if (slider !== using) slider.value = own.indexOf(nearest(own, quantity, row[quantity]));
      slider.setAttribute("aria-valuetext", written(row, quantity));
    }
    for (const box of boxes) {
      box.removeAttribute("aria-invalid");
      if (box !== using) box.value = written(row, box.dataset.types);
    }
  }

  // Thousands may be spaced. In a catch, the mark that is not the page's decimal one may group them too.
  function read(text, quantity) {
    let digits = text.replace(/\s/g, "");
    const grouped = decimal === "." ? /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/ : /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/;
    if (quantity === "catch" && grouped.test(digits)) digits = digits.replaceAll(decimal === "." ? "," : ".", "");
    return /^(\d+[.,]?\d*|[.,]\d+)$/.test(digits) ? Number(digits.replace(",", ".")) : NaN;
  }

  function type(box) {
    const quantity = box.dataset.types;
    const value = read(box.value, quantity);
    if (Number.isNaN(value)) {
      box.setAttribute("aria-invalid", "true");
      remark.textContent = remark.dataset.unread;
      return;
    }
    const row = nearest(rows, quantity, value);
    const values = rows.map((each) => each[quantity]);
    const isOutside = value > Math.max(...values) || value < Math.min(...values);
    const isExact = read(written(row, quantity), quantity) === value || Math.abs(row[quantity] - value) <= 1e-7 * value;
    show(row, box, isExact ? "" : isOutside ? remark.dataset.outside : remark.dataset.nearest);
  }

  for (const slider of sliders) {
    slider.addEventListener("input", () => show(rows[stops[slider.dataset.slides][slider.value]], slider));
  }
  for (const box of boxes) box.addEventListener("input", () => type(box));
  form.querySelector("button").addEventListener("click", () => show(rows[0]));
  form.addEventListener("submit", (event) => event.preventDefault());
  show(rows[0]);
  form.hidden = false;
  explorer.querySelector("details").open = false;
})();
