// Searches, sorts and filters the lists of report/fleet.py. Users' text enters only as text nodes.
(() => {
  const byId = (id) => document.getElementById(id);
  const { today, structures, lists } = JSON.parse(byId("data").textContent);
  const form = byId("filters"), fields = form.elements;
  const FIRST_ROWS = 50, MORE_ROWS = 200, PRINTED_ROWS = 3000, DAY = 864e5;
  const STRUCTURE = "#structure/";
  const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
  const drawn = new Map();
  let view = "structures", lastList = "structures", opened = -1;

  const word = (name, ...values) => byId(`word-${name}`).textContent.replace(/\{(\d)\}/g, (_, n) => values[n]);
  const folded = (text) => text.toLowerCase().replaceAll("\u0451", "\u0435");
  const dayIn = (field) => (field.value ? field.valueAsNumber / DAY : null);
  const isoOf = (day) => new Date(day * DAY).toISOString().slice(0, 10);
  const columnOf = (list, key) => list.columns.find((column) => column.key === key);
  const textOf = (column, row) => column.texts[column.cells[row]];
  const addressOf = (owner) => STRUCTURE + encodeURIComponent(structures[owner][0]);
  const everyRow = (list) => [...list.owners.keys()];

  // A column without cells names the structure of each row, or its file.
  for (const list of Object.values(lists)) {
    const names = columnOf(lists.structures, "Structure");
    for (const column of list.columns.filter(({ cells }) => !cells)) {
      const isName = column.key === "Structure";
      column.kind = "text";
      column.texts = isName ? names.texts : ["", ...structures.map(([file]) => file)];
      column.cells = list.owners.map((owner) => (isName ? names.cells[owner] : owner + 1));
    }
  }

  function element(tag, attributes, ...children) {
    const made = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (typeof value === "function") made.addEventListener(name, value);
      else made.setAttribute(name, value);
    }
    made.append(...children);
    return made;
  }

  function searched(list, rows) {
    for (const wanted of folded(fields.words.value).split(/\s+/).filter(Boolean)) {
      const inFile = structures.map(([file]) => folded(file).includes(wanted));
      const hits = list.columns.filter((column) => column.kind !== "note").map((column) => {
        column.folded ??= column.texts.map(folded);
        return [column.cells, column.folded.map((text) => text.includes(wanted))];
      });
      rows = rows.filter((row) => inFile[list.owners[row]] || hits.some(([cells, hit]) => hit[cells[row]]));
    }
    return rows;
  }

  function filtered(list, from, until) {
    const mark = fields.mark.value, family = fields.family.value;
    const fits = list.traits.map(([marks, families]) =>
      (!mark || marks.includes(mark)) && (!family || families.includes(Number(family))));
    const isInTime = (row) => {
      // What exceeds and has no date is due now.
      const isNow = list === lists.programme || list.traits[list.traitOf[row]][0].includes("exceeds");
      const day = list.days[row] ?? (isNow ? today : NaN);
      return day >= (from ?? -Infinity) && day <= (until ?? Infinity);
    };
    const anyDay = from === null && until === null;
    return searched(list, everyRow(list).filter((row) => fits[list.traitOf[row]] && (anyDay || isInTime(row))));
  }

  // Blanks come last in both directions.
  function sorted(rows, { column, sign }) {
    if (!column.ranks) {
      const order = [...column.texts.keys()];
      if (["text", "prose"].includes(column.kind)) {
        order.sort((a, b) => collator.compare(column.texts[a], column.texts[b]));
      }
      column.ranks = [];
      order.forEach((place, rank) => { column.ranks[place] = rank; });
    }
    const { cells, ranks } = column;
    return [...rows].sort((a, b) => !cells[a] - !cells[b] || sign * (ranks[cells[a]] - ranks[cells[b]]));
  }

  function badge(column, row) {
    const made = element("span", { class: "status" }, textOf(column, row));
    [made.style.color, made.style.background] = column.colours[column.cells[row]].map((hex) => `#${hex}`);
    return made;
  }

  function cell(list, column, row) {
    const text = textOf(column, row), owner = list.owners[row];
    const made = element("td", { class: column.kind, "data-title": column.title });
    if (column.key === "Structure" && owner >= 0) {
      made.className = "name";
      made.append(element("a", { href: addressOf(owner) }, text));
      const [file] = structures[owner];
      if (list === lists.structures && !text.includes(file)) made.append(element("small", {}, file));
    } else if (text) {
      made.append(column.kind === "badge" ? badge(column, row) : text);
    }
    return made;
  }

  // Draws some rows of a list. `state` keeps the order, and how many rows are shown.
  function draw(place, list, rows, state, printing = false) {
    drawn.set(place, (forPrint) => draw(place, list, rows, state, forPrint));
    const isOfOne = view === "structure";
    const unseen = ["Quarter", "Workbook", "Note", ...(isOfOne ? ["Structure"] : [])];
    const columns = list.columns.filter(({ key, cells }) => !unseen.includes(key) && rows.some((row) => cells[row]));
    const notes = isOfOne && columnOf(list, "Note"), quarters = !state.column && columnOf(list, "Quarter");
    const shown = (state.column ? sorted(rows, state) : rows)
      .slice(0, Math.max(state.most, printing ? PRINTED_ROWS : 0));
    const headers = columns.map((column, n) => {
      const click = () => {
        state.sign = state.column === column ? -state.sign : 1;
        state.column = column;
        draw(place, list, rows, state);
        place.querySelectorAll("thead button")[n].focus();
      };
      const order = state.column !== column ? "none" : state.sign > 0 ? "ascending" : "descending";
      const button = element("button", { type: "button", click }, column.title);
      return element("th", { scope: "col", class: column.kind, "aria-sort": order }, button);
    });
    const body = element("tbody", {}), across = { colspan: columns.length };
    shown.forEach((row, n) => {
      if (quarters && !isOfOne && (!n || quarters.cells[row] !== quarters.cells[shown[n - 1]])) {
        body.append(element("tr", { class: "group" }, element("th", across, textOf(quarters, row))));
      }
      const note = notes && textOf(notes, row);
      body.append(element("tr", { class: note ? "row noted" : "row" }, ...columns.map((c) => cell(list, c, row))));
      if (note) body.append(element("tr", { class: "remark" }, element("td", { class: "note", ...across }, note)));
    });
    const head = element("thead", {}, element("tr", {}, ...headers));
    place.replaceChildren(rows.length
      ? element("div", { class: "wide" }, element("table", { class: "live", "aria-label": list.title }, head, body))
      : element("p", { class: "empty" }, word(list.length ? "no-match" : "none")));
    if (shown.length < rows.length) {
      const click = () => {
        state.most += MORE_ROWS;
        draw(place, list, rows, state);
        const next = place.querySelectorAll(".row")[shown.length];
        next.tabIndex = -1;
        next.focus();
      };
      const more = element("button", { type: "button", click }, word("more"));
      place.append(element("p", { class: "more quiet" }, word("count", shown.length, rows.length), more));
    }
    if (list.owners.length < list.length) {
      place.append(element("p", { class: "unsure" }, word("cut", list.owners.length, list.length)));
    }
  }

  function drawQuarters() {
    const { days } = lists.programme, counts = new Map();
    let now = 0;
    for (const row of filtered(lists.programme, null, null)) {
      const day = new Date(days[row] * DAY), year = day.getUTCFullYear();
      if ((days[row] ?? today) <= today) {
        now++;
      } else {
        if (!counts.has(year)) counts.set(year, [0, 0, 0, 0]);
        counts.get(year)[Math.floor(day.getUTCMonth() / 3)]++;
      }
    }
    const chooser = (label, text, from, until) => {
      const range = [from && isoOf(from), isoOf(until)];
      const isChosen = fields.from.value === range[0] && fields.until.value === range[1];
      const click = () => {
        [fields.from.value, fields.until.value] = isChosen ? ["", ""] : range;
        refresh();
        byId("quarters").querySelector(`[data-until="${until}"]`).focus();
      };
      const attributes = { type: "button", "aria-label": label, "aria-pressed": isChosen, "data-until": until };
      return element("button", { ...attributes, click }, text);
    };
    const first = new Date(today * DAY).getUTCFullYear();
    const years = Array.from({ length: Math.max(first - 1, ...counts.keys()) - first + 1 }, (_, n) => first + n);
    const lines = [0, 1, 2, 3].map((quarter) => {
      const title = word("quarter", quarter + 1);
      return element("tr", {}, element("th", { scope: "row" }, title), ...years.map((year) => {
        const count = counts.get(year)?.[quarter];
        const from = Math.max(today + 1, Date.UTC(year, 3 * quarter, 1) / DAY);
        const until = Date.UTC(year, 3 * quarter + 3, 0) / DAY;
        return element("td", {}, count ? chooser(`${year}, ${title}: ${count}`, count, from, until) : "\u00b7");
      }));
    });
    const head = element("tr", {}, element("td", {}), ...years.map((year) => element("th", { scope: "col" }, year)));
    const overdue = `${word("now")}: ${now}`;
    byId("quarters").replaceChildren(
      now ? element("p", { class: "now" }, chooser(overdue, overdue, "", today)) : "",
      years.length ? element("div", { class: "wide" }, element("table", {}, head, ...lines)) : "");
  }

  const activeFields = () => [...form.querySelectorAll("label")]
    .filter((label) => label.control.value && !label.hidden)
    .map(({ firstChild, control }) => `${firstChild.textContent}: ${control.selectedOptions?.[0].text ?? control.value}`)
    .join("; ");

  function chosen() {
    if (view !== "changes") return [lists[view], filtered(lists[view], dayIn(fields.from), dayIn(fields.until))];
    const since = dayIn(fields.since), list = since === null ? lists.changes : lists.history;
    // A row about no structure says how far back the list reaches. Only the date may hide it.
    const fitting = new Set(filtered(list, since, null)), names = columnOf(list, "Structure");
    return [list, everyRow(list).filter((row) => fitting.has(row) || (!names.cells[row] && list.days[row] >= since))];
  }

  function refresh() {
    const [list, rows] = chosen();
    for (const label of form.querySelectorAll(".due, .since")) {
      label.hidden = label.matches(".since") !== (view === "changes");
    }
    byId("last-run").hidden = list === lists.history;
    byId("since-date").hidden = list !== lists.history;
    list.state = { ...list.state, most: FIRST_ROWS };
    draw(byId(view).querySelector("[data-list]"), list, rows, list.state);
    if (view === "programme") drawQuarters();
    byId("export").disabled = !rows.length;
    byId("counted").textContent = word("count", rows.length, list.length);
    byId("filtered").textContent = `${activeFields()}. ${byId("counted").textContent}`;
    byId("filtered").hidden = !activeFields();
  }

  function drawStructure(owner) {
    const [file, result, conclusion, logged] = structures[owner], section = byId("structure");
    const link = result.split("/").map(encodeURIComponent).join("/");
    const name = element("h2", { tabindex: -1 }, textOf(columnOf(lists.structures, "Structure"), owner));
    section.replaceChildren(
      element("a", { class: "back", href: `#${lastList}` }, word("back")),
      element("div", { class: "heading" }, name, badge(columnOf(lists.structures, "Status"), owner)),
      element("p", { class: "quiet" }, link ? element("a", { href: `./${link}` }, file) : file));
    if (conclusion.length) {
      const lines = conclusion.map((line) => element("p", {}, line));
      section.append(element("div", { class: "conclusion" }, element("h3", {}, word("conclusion")), ...lines));
    }
    const add = (list) => {
      const rows = everyRow(list).filter((row) => list.owners[row] === owner), place = element("div", {});
      if (rows.length) {
        section.append(element("h3", {}, list.title), place);
        draw(place, list, rows, { most: FIRST_ROWS });
      }
      return rows.length;
    };
    [lists.actions, lists.problems, lists.nodes].forEach(add);
    const charts = byId(`charts-${owner}`);
    if (charts) section.append(element("h3", {}, word("charts")), charts.content.cloneNode(true));
    if (charts?.hasAttribute("data-lacks")) section.append(element("p", { class: "quiet" }, word("more-charts")));
    const listed = add(lists.log);
    if (listed < logged) {
      if (!listed) section.append(element("h3", {}, lists.log.title));
      section.append(element("p", { class: "quiet" }, word("cut", listed, logged)));
    }
    [lists.programme, lists.history].forEach(add);
    name.focus();
  }

  function navigate() {
    const left = opened, sections = [...document.querySelectorAll("main > section")];
    opened = location.hash.startsWith(STRUCTURE) ? structures.findIndex((_, n) => addressOf(n) === location.hash) : -1;
    const named = sections.find(({ id }) => id !== "structure" && `#${id}` === location.hash);
    view = opened >= 0 ? "structure" : named?.id ?? "structures";
    for (const section of sections) section.hidden = section.id !== view;
    for (const tab of document.querySelectorAll("nav a")) {
      tab.setAttribute("aria-current", tab.hash === `#${view}` ? "page" : "false");
    }
    document.body.dataset.view = view;
    form.hidden = byId("filtered").hidden = !lists[view];
    drawn.clear();
    if (opened >= 0) {
      drawStructure(opened);
    } else if (lists[view]) {
      lastList = view;
      refresh();
    }
    scrollTo(0, 0);
    if (left >= 0 && opened < 0) [...byId(view).querySelectorAll("a")].find((a) => a.hash === addressOf(left))?.focus();
  }

  function exportProgramme() {
    const [list, rows] = chosen();
    const value = (column, row) => (column.key === "Date" ? list.days[row] ?? "" : textOf(column, row));
    const isCut = list.owners.length < list.length;
    const remarks = [word("as-of"), activeFields(), isCut && word("cut", list.owners.length, list.length)];
    const book = workbookOf(list.title, [
      list.columns.map((column) => column.title),
      ...rows.map((row) => list.columns.map((column) => value(column, row))),
      [],
      ...remarks.filter(Boolean).map((remark) => [remark]),
    ]);
    const href = URL.createObjectURL(book);
    element("a", { href, download: `${list.title} ${isoOf(today)}.xlsx` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  form.addEventListener("input", refresh);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", (event) => {
    event.preventDefault();
    for (const label of form.querySelectorAll("label")) label.control.value = "";
    refresh();
  });
  byId("unfold").addEventListener("click", ({ target }) => {
    target.setAttribute("aria-expanded", form.classList.toggle("unfolded"));
  });
  byId("export").addEventListener("click", exportProgramme);
  addEventListener("hashchange", navigate);
  addEventListener("beforeprint", () => drawn.forEach((redraw) => redraw(true)));
  addEventListener("afterprint", () => drawn.forEach((redraw) => redraw(false)));
  document.body.classList.add("with-script");
  navigate();
})();
