import { anywhere, type Language, NAME, oneOf, opening } from "./language.js";

/** Verbs of work. A list of the others would let through every "I'll need", "I'll miss" and "I'll explain". */
const TASK =
  oneOf(`add(?!,|_that) adjust analy[sz]e announce apply approve archive arrange ask assign audit backport benchmark book
  brief bring build bump buy calculate call cancel change chase check circulate clean collect compare compile complete
  configure confirm(?!_that) contact coordinate copy create deal_with delete deliver deploy design disable distribute do_(?:the|an?)
  document double-check draft draw_up drive drop_off e-?mail edit enable escalate estimate evaluate export fetch file fill
  finali[sz]e find finish fix follow_up forward gather get_(?:back_to|in_touch|the|an?|some|you_the|\\w+_quotes) grab handle
  have_.*_(?:ready|done) hire implement inform install interview investigate invite invoice lead let_(?!you)\\w+_know line_up
  look_(?:into|after|for|up) loop_in mail make_(?:an?|the) measure meet_with merge message migrate monitor move_the
  negotiate notify open_an? order organi[sz]e own pack patch pay phone pick_up pick_\\w+_up ping plan post prep prepare
  print profile publish pull_(?:the|together) push put_(?:together|up) raise reach_out rebase record redo refactor refund
  register release remind remove renew rent repair replace reply report reproduce request re-?run reschedule research
  reserve respond restore return revert review revise rewrite ring roll_(?:back|out) rotate run schedule send set_up
  set_\\w+_up share ship sign sort(?!_of) speak_(?:to|with) submit sync take_(?:care_of|over|on|the) talk_(?:to|with) tell_(?!you)\\w+ test text
  track transfer translate triage update upgrade upload verify visit work_on be_working_on write`);
const NO_TASK = oneOf(
  "be have need know see try miss want feel get go come let think say tell not never probably remember",
);
const NO_WORK = oneOf("explain describe repeat answer hear read show open close pass give take hold keep use clarify");
const ADVERB = oneOf(
  "also just then definitely personally still now please pls go_ahead_and try_to try_and make_sure_to",
);
const ADVERBS = `(?:${ADVERB},? )*`;
const DEADLINE = String.raw`by (?:\w+day|tomorrow|tonight|noon|eo[dw]|next|(?:the )?end|the \d|\d\d? [a-z]{3}|[a-z]{3,9} \d)`;
/** With a deadline, any verb will do. */
const WORK = String.raw`${ADVERBS}(?<what>(?:${TASK}\b|(?!${NO_TASK}\b)[a-z]+ (?=.*\<${DEADLINE})).*)`;
const WILL = oneOf("'ll _will _shall (?:'m|'s|'re|_am|_is|_are)_(?:going_to|gonna)");
const IT = oneOf("that_one this_one it that this them");
const TAKE_IT = String.raw`(?:(?:do|take|handle|own|cover|grab|take care of|look into) ${IT}(?! (?:as|that|from here|away|easy)\b)|
  pick ${IT} up|take over(?=\W*$| from))\b`;
const CAN = oneOf("can could would will");
const CHOOSE = oneOf(`go_with go_for stick_with stick_to stay_(?:on|with) settle_on switch_(?:back_)?to go_ahead_with
  adopt postpone`);
/** What a group resolves to do, where "we'll see" and "let's start" resolve nothing. */
const RESOLVE =
  oneOf(`use keep(?!_\\w+ing) drop cancel scrap skip ship launch release hire buy lease rent charge price offer
  freeze delay raise lower cut cap limit set hold_(?:the|off) move_(?:the|to) push_(?:the|back) meet_(?:at|on) book rename
  migrate sign make_the target aim_for replace go_live close_on open_on`);
const RESOLVING = oneOf(
  "capping charging shipping buying freezing using keeping dropping cancell?ing scrapping launching hiring moving postponing delaying pushing",
);
/** "Vienna it is" chooses, and "whatever it is" does not. */
const NO_CHOICE =
  oneOf(`wh\\w+ how\\w* as that think because if there here now is sure course guess mean know i way like and but so
  yes yeah well actually \\w+ly`);
const IS_SETTLED = "(?:it|that)(?:'?s| is) (?:settled|decided|agreed|final|a deal)";
const SETTLED = `(?:${IS_SETTLED}|settled|decided|agreed|(?:the |our |my )?final (?:decision|call|answer)(?: is)?)`;
const NOT_NOW = String.raw`(?=\W*$|,| (?:do|make|take|manage|get to|this|that|today|tomorrow|by|before|on|sorry|be able|have time|\w+day)\b)`;
/** What comes before the verb that says what was chosen. */
const CHOOSER = `(?:let'?s |(?:we|i)(?:${WILL}|'ve|'re|'m| have| are)? )?(?:(?:decided|agreed) (?:.{0,24} )?to )?(?:not |just )?`;

export const STARTS_WITH_TASK = opening`(?:to |will )?${TASK}\b`;

export const english: Language = {
  signs: anywhere`'ll\b|@|\<(?:it is|deadline|due|will|ill|shall|gonna|going|let'?s|let me|can|could|would|should|please|pls|we|who|decided|decision|agreed|
    settled|final|chosen|opted|voted|resolved|propose|suggest|recommend|move|about|why|needs?|has|takes|taking|owns?|responsible|
    charge|on it|me|make|give|hand|pass|reassign|sticking|staying|switching|instead|must|like you)\b|^\S+, \w+ the\b`,
  openers: opening`(?:${oneOf(`ok(?:ay)? k so and but well right alright all_right good great fine cool perfect then now yes
    yeah yep sure oh also actually anyway no nope hey thanks sorry wait in_that_case meanwhile in_the_meantime finally
    btw fyi ugh look listen mm-hmm on_second_thoughts? change_of_plans? scratch_that update(?=:)`)}\b[\s,.:;!–—-]*)+`,
  topic: opening`(?:for|on|as for|regarding|about|re|decision on) (?:the |our )?[\w-]+(?: [\w-]+)?[,:]\s*$`,
  acts: [
    [
      "claim",
      opening`(?:i${WILL}|ill|i can|let me) ${ADVERBS}${TAKE_IT}|(?:i'?m )?on it\W*$|leave ${IT} (?:to|with) me|(?:me|i will|i can)\W*$`,
    ],
    ["offer", opening`${CAN} (?<name>${NAME}) ${ADVERBS}${TAKE_IT}`],
    ["offer", opening`(?<name>${NAME}),? ${CAN} (?:you|u) ${ADVERBS}${TAKE_IT}`],
    [
      "handover",
      opening`(?<name>${NAME})(?:(?:${WILL}| can) ${TAKE_IT}|
      (?: has| takes| owns| is taking|, you take) ${IT}(?: then| now| over| instead|\W*$))`,
    ],
    ["handover", opening`(?:let'?s |i'll )?(?:give|hand|pass|reassign) ${IT} (?:over )?to (?<name>${NAME})\b`],
    [
      "reschedule",
      opening`(?:${CAN} (?:you|u|we|i) |let'?s )?(?:make (?:it|that)|(?:do|have|send) it by|(?:move|push) (?:it|that) to) |
      i(?:'ll| will| should| can) have (?:it|that) (?:done|ready) |(?:the )?deadline is |it'?s due `,
    ],
    [
      "decision",
      opening`${SETTLED}(?: then)?\s*[,:–—-]\s*(?<what>(?:we\b|(?<!agreed,\s*)
      (?!i\b|and\b|but\b|thanks|\S+,|\S+ (?:can|could|please|will)\b)\S+ \S).*)`,
    ],
    ["decision", opening`(?<what>.{12,}?)(?:,| [–—-]|, and| and) ${IS_SETTLED}\W*$`],
    [
      "decision",
      opening`(?:the|our|my) (?:final )?decision (?:is|was):? (?:that |to )?(?<what>(?!not (?:mine|ours|yet)|up to|still|made|yours).+)`,
    ],
    [
      "decision",
      opening`(?<what>(?:(?:we|the (?:team|board|group|committee|council))(?:'ve| have| has)?|i(?:'ve| have))
      \s+(?:all |just |finally |also |now )?(?:decided|settled on|opted|resolved (?:to|that)|voted (?:to|for|against)|chosen),?
      \s+(?!what|whether|how|which|yet|nothing).+)`,
    ],
    [
      "decision",
      opening`(?<what>(?:we(?:'ve|'re| have| are)?|everyone|everybody|the team|it was) (?:all |also )?
      (?:agreed|decided)(?: to| on| that| we|:) .+)`,
    ],
    ["decision", opening`(?<what>(?:let'?s|we${WILL}|we) (?:just |definitely )?${CHOOSE} .+)`],
    [
      "decision",
      opening`(?<what>(?:we'?re|we are|i'?m|i am) (?:going (?:ahead )?with|sticking with|staying on|(?<=re )staying with) .+)`,
    ],
    ["decision", opening`(?<what>(?!(?:\S+ )?${NO_CHOICE},? )(?:\S+ ){1,2}it is)(?:,? then)?[.!]*$`],
    ["promise", opening`(?:i${WILL}|ill|im (?:gonna|going to)) ${WORK}`],
    ["promise", opening`i can (?=take|handle|own|.*\<(?:${DEADLINE}|today|tomorrow|tonight))${WORK}`],
    ["promise", opening`i (?:still )?(?:need|have) to (?=.*, i'll do ${IT})${WORK}`],
    ["request", opening`(?<name>${NAME})[,:]? ${CAN} (?:you|u) ${WORK}`],
    ["request", opening`${CAN} (?:you|u) ${WORK}`],
    [
      "need",
      opening`(?:${CAN} (?:some|any)(?:one|body)|who(?: can| will| wants to|(?:'?s| is) (?:going to|gonna))|
      some(?:one|body)(?: still| also)? (?:has to|needs to|must|should)) ${ADVERBS}(?<what>(?!${NO_TASK}\b).+)`,
    ],
    ["need", opening`we(?: still| also)? (?:have to|need (?:someone )?to|must) ${WORK}`],
    ["request", opening`(?:(?<name>${NAME}),? )?would you mind (?<what>[a-z]+ing .+)`],
    ["need", opening`who(?:'?s| is) (?<what>[a-z]+ing .+)`],
    [
      "assignment",
      opening`(?<name>${NAME})(?:[,:]? (?:please|pls)|,? (?:you${WILL}|i need you to|i'd like you to)|${WILL}| agreed to| needs to) ${WORK}`,
    ],
    [
      "assignment",
      opening`(?<name>${NAME})(?: is| will be|,? you'?re| takes|(?= owns)|, you(?= own| take| handle))
      \s+(?<what>(?:responsible for|in charge of|owns?|take|handle|over|taking over) .+)`,
    ],
    ["assignment", opening`(?<name>@[\w.-]+)[,:]? (?:to )?${WORK}`],
    ["request", opening`(?<name>${NAME}), ${WORK}`],
    ["request", opening`(?<name>${NAME}), (?:please|${CAN} you) (?<what>(?!${NO_TASK}\b|${NO_WORK}\b)[a-z]+ the .+)`],
    ["request", opening`(?:please|pls) ${WORK}`],
    [
      "intention",
      opening`(?<what>(?:(?:let'?s|we${WILL}|we won'?t|we) (?:not |just )?(?:${CHOOSE}|${RESOLVE})|we(?:'?re| are) (?:not )?(?:${RESOLVING}|switching)) .+)`,
    ],
    [
      "proposal",
      opening`(?:(?:i think|i guess|maybe|perhaps) )*(?:we (?:should|could|ought to)|should we|shall we|why don'?t we|why not|
      (?:how about|what if|i say) we|i(?:'d| would)? (?:propose|suggest|recommend|move)(?: that)?(?: we| to)?) (?:just )?(?<what>.+)`,
    ],
    ["proposal", opening`(?:how|what) about (?<what>.+)`],
    ["proposal", opening`(?<what>let'?s (?!not\W*$).+)`],
    [
      "statement",
      opening`(?<what>we(?:${WILL}|'re| are)? (?:not )?(?!planning|working|talking|looking|thinking|getting|having|trying|saying|running|going)
      (?:[a-z]{3,}ing|move|do|take|make|meet|start|open|won'?t)\b.+)`,
    ],
  ],
  replies: [
    [
      "cancel",
      opening`(?:scratch that|never\s*mind|nvm|forget (?:it|that|about|the)|no need|don'?t bother|cancel that|disregard that)\b`,
    ],
    [
      "refuse",
      opening`(?:i )?(?:can'?t|cannot|won'?t)${NOT_NOW}|(?:i(?:'d| would) )?rather not|i don'?t have (?:the )?time|
      (?:i'?m|i am) (?:afraid|off|away|out|swamped|not able|too busy|on (?:leave|holiday|vacation))\b|no can do|not me\b|
      unfortunately|not (?:this|next) week`,
    ],
    [
      "object",
      opening`(?:no(?! problem| prob| worries| objection|\?)|nope|nah|let'?s not(?=\W*$)|i disagree|i don'?t (?:think|agree|like)|
      not (?:sure|yet|now|really)|(?:absolutely|of course|certainly|definitely) not|(?:the )?motion (?:fail|is (?:lost|defeated))\w*|
      (?:that|it)(?:'?s| is| would be) (?:way |far )?(?:too|not|risky|a bad)|(?:that|it) (?:won'?t|doesn'?t)|we can'?t|too \w+|
      let'?s (?:think|wait|park|table|revisit|decide|discuss)|maybe later|but|hold on|i(?:'d| would) (?:rather|prefer))\b`,
    ],
    [
      "settle",
      opening`(?:let'?s|we'll) (?:do|go with|go for) (?:that|it|this)(?: one| approach| plan| idea| option)?(?: then)?\W*$|
      (?:${IS_SETTLED}|settled|decided|approved|(?:the )?motion (?:is )?(?:carried|carries|passe[sd]))(?: then)?\s*(?:[.,!:]|$)`,
    ],
    [
      "agree",
      opening`(?:agreed|i agree|deal|(?:that )?works for me|(?:that )?sounds (?:good|great|like a plan)|fine (?:by|with) me|go for it|
      do it)(?: then| to me)?\s*(?:[.,!]|$)|\+1|👍`,
    ],
    [
      "yes",
      opening`(?:sure|yes|yeah|yep|yup|ok(?:ay)?|k|will do|can do|of course|no problem|np|absolutely|certainly|got it|happy to|
      consider it done|alright|all right|fair enough|good idea|(?:fine|not at all)(?=\W*$)|i will(?=\W*$)|i can(?=\W*$))\b`,
    ],
  ],
  hedge: anywhere`\<(?:(?<!(?:check|see|ask|find out|ask \w+) )if|unless|maybe|perhaps|might|probably|possibly|hopefully|some\s?day|one day|
    some\s?time|eventually|whenever|suppose|i guess|originally|but .*(?:reversed|changed our minds?)|or something|(?:are|do)n't we|(?:said|says|say|thinks?|thought|like),? (?:that )?(?:i|we|let)|
    lol|lmao|haha\w*|jk|kidding|joking|in my dreams|when pigs fly|(?:more|a|some|another) (?:coffee|nap|beer|drink)|lottery)\b|😂|🤣|😜|😉`,
  procedure: anywhere`^(?:let'?s |we(?:${WILL})?\s*)?(?:see|say|start|begin|(?:'re |are )?mov(?:e|ing) (?:on|to (?:the|m[rs]s?|dr)|forward)|get the door|make the effort|take the (?:bet|blame|hint|risk|\w*\s?intervention)|go (?:on|to|through|over|back)|get (?:started|going)|
    talk about|discuss|look at|take a (?:look|break)|have a look|wrap|continue|hear|think|hope|keep (?:going|in touch|it up|moving|an eye|in mind|pushing|each)|
    (?:ask|remind) (?:you|her|him|the (?:member|minister))|pick up where|talk to you|do (?:the|a) (?:best|better|same|little|bit))\b|
    \<(?:next (?:slide|item|topic|question|point)|right now|for a (?:second|moment|minute)|my screen|the (?:floor|mic|microphone)|
    (?:to|with) the agenda|you (?:posted|updated)|for (?:the )?lunch|presentations,|(?:this|the|a|my) (?:\w+ )?(?:question|point)|to (?:speak|discuss|answer|go into))\b`,
  incomplete: anywhere`^${CHOOSER}[\w-]+ (?:(?:with|for|on|upon|against|into|to|up|out|at) )?(?:it(?! is\W*$)|(?:them|him|her)(?! (?:the|an?) )|these|those|one|(?:this|that) (?:approach|plan|idea|option|way)|
    (?:that|this)(?=\W*$|,| (?:one|to|in|on|up|out|for|by|and|with|as|then|now|off|over|later|too|after|when|because)\b))(?![\w'’-])|
    \<(?:the|an?|to|of|and|with|that|than|then|because|but|or|so|[b-z])$|—\W*$|^(?:it|that|this|they)\b`,
};
