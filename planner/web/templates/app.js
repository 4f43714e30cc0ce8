// Every page works without this. It only saves taps and reloads.
const each = (selector, act) => document.querySelectorAll(selector).forEach(act);
const ask = (address) => fetch(address, { redirect: "error" }).then((answer) => answer.json());

if (document.body.dataset.address) history.replaceState(null, "", document.body.dataset.address);

each("[data-reveals]", (box) => {
  box.parentElement.hidden = false;
  box.onchange = () => { document.getElementById(box.dataset.reveals).type = box.checked ? "text" : "password"; };
});

// The quick days and the date always show the same day.
each("[data-days]", (days) => {
  const date = days.querySelector("[name=due]"), quick = [...days.querySelectorAll("[name=day]")];
  for (const one of quick) one.onchange = () => { date.value = one.value; };
  date.oninput = () => { (quick.find((one) => one.value === date.value) || quick.at(-1)).checked = true; };
});

each("[data-copies]", (button) => {
  button.hidden = !navigator.clipboard;
  button.onclick = () => navigator.clipboard.writeText(document.getElementById(button.dataset.copies).textContent)
    .then(() => { button.textContent = "Copied"; });
});

each("[data-progress]", function follow(form) {
  ask(form.dataset.progress).then((job) => {
    if (job.is_over) return form.submit();
    form.querySelector("label").textContent = job.title;
    const bar = form.querySelector("progress");
    if (job.percent === null) bar.removeAttribute("value"); else bar.value = job.percent;
    setTimeout(follow, 700, form);
  }, () => setTimeout(follow, 3000, form));
});

// What sites are waiting for shows in the menu and in the tab's title, on whichever page the buyer is.
each("[data-count]", (badge) => {
  const title = document.title;
  let first;
  const look = () => ask(badge.dataset.count).then((count) => {
    first ??= count;
    badge.textContent = count;
    badge.hidden = !count;
    document.title = count ? `(${count}) ${title}` : title;
    each("[data-when-more]", (notice) => { notice.hidden = count <= first; });
  }, () => {});
  look();
  setInterval(look, 15000);
});

// Another button on the page would drop what is typed here.
each("form.precious", (form) => {
  form.oninput = () => each("form[method=post]:not(.precious)", (other) => {
    other.onsubmit = () => confirm("Your changes to the lines are not saved. Go on without them?");
  });
});

// A half-typed list survives going back or reloading, until something has been stored.
if (location.search.includes("done=")) sessionStorage.removeItem("draft");
each("form.draft", (form) => {
  const fields = [...form.querySelectorAll("input:not([type=hidden], [type=search]), select")];
  const name = (field) => field.type === "radio" ? `${field.name} ${field.value}` : field.name;
  const state = (field) => ["radio", "checkbox"].includes(field.type) ? "checked" : "value";
  const keep = () => { sessionStorage.draft = JSON.stringify(Object.fromEntries(fields.map((one) => [name(one), one[state(one)]]))); };
  if (performance.getEntriesByType("navigation")[0].type !== "navigate") {
    const draft = JSON.parse(sessionStorage.draft || "{}");
    for (const field of fields.filter((one) => name(one) in draft)) {
      field[state(field)] = draft[name(field)];
      if (field.value && field.closest("details")) field.closest("details").open = true;
    }
  }
  form.oninput = form.onchange = form.onsubmit = keep;
});
