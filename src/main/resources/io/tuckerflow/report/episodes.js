// A key's list of episodes, and the causes of the chosen one.

const EPISODE_ORDERS = {
  strongest: (a, b) => b.peak - a.peak,
  longest: (a, b) => b.length - a.length,
  latest: (a, b) => b.seq - a.seq,
  earliest: (a, b) => a.seq - b.seq,
};

/** Lists the episodes and explains the first. Choosing one calls `zoomTo` with it. */
function showEpisodes(key, zoomTo) {
  byId("episode-cards").hidden = key.episodes.length === 0;
  if (key.episodes.length === 0) return;
  byId("episodes-title").textContent = key.episodes.length < key.alerts
    ? `${whole(key.episodes.length)} of ${counted(key.alerts, "episode")}, by opening score`
    : counted(key.alerts, "episode");
  byId("episodes-note").textContent = mostBlamed(key.episodes);

  const list = byId("episodes");
  const explain = (episode, row) => {
    markCurrent(list, row);
    showCauses(episode);
  };
  const toRow = (episode) => {
    const row = episodeRow(episode);
    row.onclick = () => {
      explain(episode, row);
      zoomTo(episode);
    };
    return row;
  };
  const order = byId("episode-order");
  order.onchange = () => {
    const episodes = [...key.episodes].sort(EPISODE_ORDERS[order.value]);
    fillList(list, episodes, toRow);
    explain(episodes[0], list.firstChild);
  };
  order.onchange();
}

/** The columns that are the main cause again and again. */
function mostBlamed(episodes) {
  const counts = new Map();
  for (const { causes: [main] } of episodes) {
    if (main) counts.set(main.column, (counts.get(main.column) ?? 0) + 1);
  }
  const repeated = [...counts].filter(([, count]) => count > 2).sort((a, b) => b[1] - a[1]);
  const named = repeated.slice(0, 3).map(([column, count]) => `${column} (${whole(count)})`);
  return named.length === 0 ? "" : `Most often the main cause: ${named.join(", ")}.`;
}

const arrow = ({ value, expected }) => (value > expected ? "↑ " : value < expected ? "↓ " : "");

function episodeRow(episode) {
  const [cause] = episode.causes;
  return element("button", { className: "episode" },
    element("span", {}, episode.time == null ? `sample ${whole(episode.seq)}` : moment(episode.time)),
    element("span", {}, whole(episode.length)),
    element("span", {}, decimal(episode.peak == null ? null : rounded(episode.peak, 3))),
    clipped(cause ? arrow(cause) + cause.column : "–"));
}

function showCauses(episode) {
  const row = (tag, ...cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const causeRow = (cause) => row("td",
    element("div", {}, cause.column, bar(cause.share)),
    percent(cause.share),
    element("b", {}, arrow(cause).replace(" ", "\u00a0") + decimal(cause.value)),
    decimal(cause.expected));
  const causes = episode.causes.length === 0
    ? note("No column stands out.")
    : element("table", {}, row("th", "Column", "Blame", "Value", "Expected"), ...episode.causes.map(causeRow));
  byId("episode").replaceChildren(
    element("h3", {}, "Why it alerted"),
    note(facts(
      place(episode.seq, episode.time),
      `${counted(episode.flagged, "sample")} flagged`,
      episode.meetsFault && "on a labelled fault")),
    causes,
    note("Values are those of the episode's first sample."));
}
