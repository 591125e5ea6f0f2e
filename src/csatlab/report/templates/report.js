for (const audit of document.querySelectorAll(".audit")) {
  const filters = audit.querySelector(".filters");
  const search = filters.querySelector("input");
  const buttons = [...filters.querySelectorAll("button")];
  let verdict = "";

  const apply = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    let total = 0;
    for (const group of audit.querySelectorAll(".checks")) {
      const title = group.querySelector("summary").firstChild.textContent;
      let shown = 0;
      for (const row of group.querySelectorAll("tbody tr")) {
        const text = (title + row.textContent).toLowerCase();
        const wanted = !verdict || row.dataset.verdict === verdict;
        row.hidden = !(wanted && words.every((word) => text.includes(word)));
        shown += !row.hidden;
      }
      group.hidden = shown === 0;
      group.open = true;
      total += shown;
    }
    filters.querySelector("output").textContent = `${total} shown`;
  };

  for (const button of buttons) {
    button.addEventListener("click", () => {
      verdict = button.dataset.verdict;
      for (const other of buttons) other.setAttribute("aria-pressed", other === button);
      apply();
    });
  }
  search.addEventListener("input", apply);
  filters.hidden = false;
}

addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details")) details.open = true;
});
addEventListener("hashchange", () => {
  const target = document.getElementById(location.hash.slice(1));
  if (target instanceof HTMLDetailsElement) target.open = true;
});
