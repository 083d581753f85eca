#pragma once

#include <string_view>

namespace formtally {

// Whatever colour says here, words or shapes say too: the report is printed in grey.
constexpr std::string_view kReportStyle = R"css(
:root { --ink: #1c2530; --soft: #566270; --line: #d8dee5; --wash: #f4f6f9; --blue: #2b5f97; --red: #a81d1d; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { margin: 0 auto; padding: 2rem 1.5rem 3rem; max-width: 62rem; color: var(--ink); background: #fff;
  font: 15px/1.45 system-ui, "Segoe UI", "Liberation Sans", sans-serif; font-variant-numeric: tabular-nums; }
h1 { margin: 0; font-size: 1.7rem; }
h2 { margin: 2.2rem 0 .7rem; padding-bottom: .3rem; font-size: 1.2rem; border-bottom: 2px solid var(--ink); }
h3 { margin: 1.2rem 0 .3rem; font-size: 1rem; }
h2, h3, h2 + p, h3 + p { break-after: avoid; }
p { margin: .4rem 0; }
.soft, small, th { color: var(--soft); }
small { font-size: .8rem; }
.tiles { display: flex; flex-wrap: wrap; gap: .6rem; margin-top: 1.2rem; }
.tiles a { flex: 1 1 6rem; padding: .6rem .8rem; border: 1px solid var(--line); border-radius: 6px;
  color: var(--soft); background: var(--wash); font-size: .85rem; text-decoration: none; }
.tiles b { display: block; color: var(--ink); font-size: 1.6rem; line-height: 1.2; }
.tiles .alarm { border: 2px solid var(--red); background: #fdf1f0; color: var(--red); }
.tiles .alarm b { color: var(--red); }
table { width: 100%; margin: .5rem 0; border-collapse: collapse; font-size: .9rem; }
th { font-size: .8rem; font-weight: 600; text-align: left; }
th, td { padding: .35rem .9rem .35rem 0; border-bottom: 1px solid var(--line); vertical-align: top; }
tr, figure, .flag { break-inside: avoid; }
.number { text-align: right; }
.whose { white-space: nowrap; }
.long { min-width: 9rem; overflow-wrap: anywhere; }
.account { max-width: 26rem; }
.account tfoot td { border: 0; font-weight: 700; }
.tag { display: inline-block; padding: 0 .45rem; border: 1px solid; border-radius: 3px; font-size: .75rem;
  font-weight: 700; white-space: nowrap; color: var(--blue); }
.tag.alert { color: var(--red); }
.tag.urgent { color: #fff; background: var(--red); border-color: var(--red); }
.flags { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(24rem, 100%), 1fr)); gap: .8rem; margin: .8rem 0; }
.flag { padding: .6rem .8rem; border: 1px solid var(--line); border-radius: 6px; font-size: .9rem;
  overflow-wrap: anywhere; }
.flag.safety { border: 2px solid var(--red); }
.flag p { margin: .15rem 0; }
.flag img { display: block; max-width: 100%; max-height: 15rem; margin: .5rem 0; border: 1px solid var(--line); }
figure { margin: 0; }
.spread { width: 100%; height: auto; font-size: 12px; }
.spread text { fill: var(--soft); text-anchor: middle; }
.spread .band { fill: var(--wash); }
.spread .name { fill: var(--ink); font-weight: 600; }
.spread .bar, .course circle { fill: var(--blue); }
.spread line, .course line { stroke: #9aa5b1; }
.course { display: block; width: 96px; height: 36px; }
.course line { stroke-dasharray: 2 3; }
.course polyline { fill: none; stroke: var(--blue); stroke-width: 1.5; }
.subjects td { vertical-align: middle; }
.subjects th:nth-child(2) { width: 42%; }
.visit { display: inline-block; min-width: 5.4rem; padding-right: .6rem; vertical-align: top; }
.visit small { display: block; }
footer { margin-top: 2.5rem; color: var(--soft); font-size: .8rem; }
@page { margin: 15mm; }
@media print {
  html { font-size: 12px; }
  body { padding: 0; max-width: none; font-size: 1rem; }
  .flags { grid-template-columns: 1fr 1fr; }
}
)css";

}  // namespace formtally
