import { anywhere, type Language, NAME, oneOf, opening } from "./language.js";

/** Stems of verbs of work. */
const TASK = oneOf(`ruf schick send schreib buch bestell kauf besorg hol kündig prüf überprüf klär erstell organisier
  reservier aktualisier kontaktier informier frag bereit erledig überweis bezahl reparier test meld beantrag druck
  überarbeit bring vereinbar`);
const I_WORK = String.raw`(?:${TASK}e?|kümmere?|übernehme?|spreche|lade)\b`;
const INFINITIVE = String.raw`(?:an|ab|vor|ein|mit|nach|ver|raus)?(?:${TASK}en|kümmern|übernehmen|machen|laden|sprechen)\b`;
const WORKS = String.raw`(?:${TASK}e?t|kümmert|übernimmt)\b`;
const CHOOSE = oneOf("nehmen bleiben entscheiden verschieben wählen streichen");

export const german: Language = {
  signs: anywhere`\<(?:ich|wir|uns|du|sie|wer|jemand|bitte|bleibt|wurde|wäre|übernehmen|machen|macht|beschlossen|abgemacht|
    entschieden|sich|die|den|das)\b`,
  openers: opening`(?:${oneOf("ok(?:ay)? also gut ja nein und aber super prima na ach klar danke alles_klar")}\b[\s,.:;!–—-]*)+`,
  acts: [
    [
      "claim",
      opening`(?:das |dann )?(?:mache?|übernehme?|erledige) ich(?: das)?(?! (?:die|den|der|nicht)\b)\b(?! [A-ZÄÖÜ]\w+ nicht)|
      ich (?:mache?|übernehme?|erledige) (?:das|es)(?=\W*$|,| bis| heute| morgen| gern)|ich kümmere? mich (?:darum|drum)|ich kann das (?:machen|übernehmen)`,
    ],
    ["offer", opening`(?:kann|könnte) (?:das )?(?<name>${NAME}) (?:das )?(?:übernehmen|machen)`],
    ["offer", opening`(?<name>${NAME}), (?:kannst|könntest) du das (?:übernehmen|machen)`],
    ["handover", opening`(?:dann|das) (?:übernimmt|macht) (?:das )?(?<name>${NAME})(?: das)?\W*$`],
    ["decision", opening`(?:beschlossen|abgemacht|entschieden)\s*[,:]\s*(?<what>(?!ich\b).+)`],
    [
      "decision",
      opening`(?<what>(?:wir haben|ich habe|es wurde) (?!.*\<(?:noch nicht|nichts)\b).*\<(?:beschlossen|entschieden|geeinigt|vereinbart)\b.*)`,
    ],
    ["decision", opening`(?<what>(?:dann ${CHOOSE} wir|wir ${CHOOSE}|es bleibt bei[m]?) .+)`],
    [
      "promise",
      opening`(?<what>(?:ich ${I_WORK}|ich werde .*\<${INFINITIVE}|(?:(?:die|den|das|dann|bis|am|morgen|heute|um) (?:\S+ ){0,3})${I_WORK} ich\b)
      (?!.*\<(?:nicht|nie|immer|gerade|oft|mich, ob)\b).*)`,
    ],
    [
      "request",
      opening`(?:(?<name>${NAME}),? )?(?:kannst du|könntest du|können sie|könnten sie) (?:bitte )?(?<what>.*\<${INFINITIVE}.*)`,
    ],
    ["assignment", opening`(?<name>${NAME}), bitte (?<what>.*\<(?:${INFINITIVE}|${I_WORK}).*)`],
    [
      "need",
      opening`(?:jemand (?:muss|sollte)|wer kann|kann jemand|wir müssen) (?:noch )?(?<what>.*\<${INFINITIVE}.*)`,
    ],
    ["need", opening`wer (?<what>${WORKS}.+)`],
    ["assignment", opening`(?<name>${NAME}) (?<what>${WORKS}(?!.*\<(?:nicht|immer|gerade)\b).+)`],
    [
      "proposal",
      opening`(?:wir (?:sollten|könnten)|sollen wir|wollen wir|lasst? uns|ich schlage vor,(?: dass)?|wie wäre es mit) (?<what>.+)`,
    ],
    ["statement", opening`(?<what>(?:wir (?!haben|sind|müssen|waren|hatten)\w+en|dann \w+en wir) .+)`],
  ],
  replies: [
    ["cancel", opening`(?:vergiss (?:es|das)|hat sich erledigt|nicht (?:mehr )?nötig|doch nicht)\b`],
    [
      "refuse",
      opening`(?:leider|(?:das )?(?:schaffe?|kann) ich (?:leider )?nicht|ich (?:kann|schaffe) (?:das |es )?(?:leider )?nicht|keine zeit|ich bin .*im urlaub)\b`,
    ],
    ["object", opening`(?:nein|nee|lieber nicht|(?:das )?geht nicht|(?:das ist )?(?:mir )?zu \w+|ich bin dagegen)\b`],
    ["settle", opening`(?:abgemacht|beschlossen|so machen wir (?:es|das)|(?:dann )?machen wir (?:(?:es|das) )?so)\b`],
    ["agree", opening`(?:einverstanden|passt|klingt gut)\b`],
    ["yes", opening`(?:ja|klar|gerne?|natürlich|geht klar|wird gemacht|kein problem|alles klar)\b`],
  ],
  hedge: anywhere`\<(?:wenn|falls|vielleicht|eventuell|irgendwann|wahrscheinlich|haha\w*|kaffee)\b|😂|🤣|😜|😉`,
  procedure: anywhere`\<(?:anfangen|weitermachen|nächsten punkt|pause)\b`,
  incomplete: anywhere`^(?:dann |wir |ich )*\S+ (?:wir |ich )?(?:das|es|ihn)(?: \S+)?\W*$`,
};
