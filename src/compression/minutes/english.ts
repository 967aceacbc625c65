import { anywhere, type Language, NAME, oneOf, opening } from "./language.js";

/** Verbs of work. A list of the others would let through every "I'll need", "I'll miss" and "I'll explain". */
const TASK =
  oneOf(`add adjust analy[sz]e announce apply approve archive arrange ask assign audit backport benchmark book
  brief bring build bump buy calculate call cancel change chase check circulate clean clear collect compare compile complete
  configure confirm contact coordinate copy cover create deal_with delete deliver deploy design disable distribute document
  double-check draft draw_up drive drop_off e-?mail edit enable escalate estimate evaluate export fetch figure_out file fill
  finali[sz]e find finish fix follow_up forward gather get_(?:back_to|in_touch|the|an?|some|\\w+_quotes) grab handle hire
  implement inform install interview investigate invite invoice lead let_\\w+_know line_up look_(?:into|after|for|up)
  loop_in mail make_(?:an?|the|sure) measure meet merge message migrate monitor move negotiate notify open_an? order
  organi[sz]e own pack patch pay phone pick_up pick_\\w+_up ping plan post prep prepare print profile publish pull push
  put_(?:together|up|in) raise reach_out rebase record redo refactor refund register release remind remove renew rent
  repair replace reply report reproduce request re-?run reschedule research reserve respond restore return revert review
  revise rewrite ring roll_(?:back|out) rotate run schedule send set_up set_\\w+_up share ship sign sort speak_(?:to|with)
  submit sync take_(?:care_of|over|on|the) talk_(?:to|with) test text track transfer translate triage update upgrade upload
  verify visit work_(?:on|out) be_working_on write`);
const ADVERBS = `(?:${oneOf("also just then definitely personally quickly still now please pls go_ahead_and try_to try_and make_sure_to")},? )*`;
const WORK = String.raw`${ADVERBS}(?<what>${TASK}\b.*)`;
const WILL = oneOf("'ll _will _shall (?:'m|'s|'re|_am|_is|_are)_(?:going_to|gonna)");
const IT = oneOf("it that this them that_one this_one");
const TAKE_IT = String.raw`(?:(?:do|take|handle|own|cover|grab|take care of|look into) ${IT}|pick ${IT} up|take over(?=\W*$| from))\b`;
const CAN = oneOf("can could would will");
const CHOOSE = oneOf(`go_with go_for stick_with stick_to stay_(?:on|with) settle_on switch_(?:back_)?to go_ahead_with
  go_back_to adopt postpone`);
/** What a group resolves to do, where "we'll see" and "let's start" resolve nothing. */
const RESOLVE = oneOf(`${CHOOSE} use keep drop cancel scrap skip ship launch release hire buy charge price offer freeze
  delay raise lower cut cap limit hold_the move_(?:the|it_to) push_(?:the|back) meet_(?:at|on) book rename migrate sign`);
const SETTLED = oneOf(`(?:it|that)(?:'?s|_is)_(?:settled|decided|agreed|final) settled decided agreed
  (?:the_|our_|my_)?final_(?:decision|call|answer)(?:_is)?`);

export const english: Language = {
  openers: opening`(?:${oneOf(`ok(?:ay)? k so and but well right alright all_right good great fine cool perfect then now yes
    yeah yep sure oh also actually anyway no nope hey thanks sorry wait in_that_case meanwhile in_the_meantime finally
    btw fyi look listen mm-hmm on_second_thoughts? change_of_plans? scratch_that update(?=:)`)}\b[\s,.:;!–—-]*)+`,
  acts: [
    [
      "claim",
      opening`(?:i${WILL}|ill|i can|i could|let me) ${ADVERBS}${TAKE_IT}|(?:i'?m )?on it\b|leave ${IT} (?:to|with) me`,
    ],
    ["offer", opening`${CAN} (?<name>${NAME}) ${ADVERBS}${TAKE_IT}`],
    ["offer", opening`(?<name>${NAME}),? ${CAN} (?:you|u) ${ADVERBS}${TAKE_IT}`],
    [
      "handover",
      opening`(?<name>${NAME})(?:(?:${WILL}| can) ${TAKE_IT}| (?:has|takes|owns|is taking) ${IT}(?: then| now| over| instead|\W*$))`,
    ],
    ["handover", opening`(?:let'?s |i'll )?(?:give|hand|pass|reassign) ${IT} (?:over )?to (?<name>${NAME})\b`],
    ["decision", opening`${SETTLED}(?: then)?\s*[,:–—-]\s*(?<what>(?!i\b|and\b|but\b|thanks)\S.*)`],
    ["decision", opening`(?:the|our|my) (?:final )?decision (?:is|was):? (?:that |to )?(?<what>.+)`],
    [
      "decision",
      opening`(?<what>(?:we|i|the (?:team|board|group|committee|council))(?:'ve| have| has)? (?:all |just |finally |also |now )?
      (?:decided|settled on|opted|resolved (?:to|that)|voted (?:to|for|against)|chose|chosen) (?!what|whether|how|which|yet).+)`,
    ],
    [
      "decision",
      opening`(?<what>(?:we(?:'ve|'re| have| are)?|everyone|everybody|the team|it was) (?:all |also )?(?:agreed|decided) (?:to|on|that|we) .+)`,
    ],
    ["decision", opening`(?<what>(?:let'?s|we${WILL}|i${WILL}) (?:just |definitely )?${CHOOSE} .+)`],
    [
      "decision",
      opening`(?<what>(?:we'?re|we are|i'?m|i am) (?:going (?:ahead )?with|sticking (?:with|to)|staying (?:on|with)|switching to) .+)`,
    ],
    ["decision", opening`(?<what>we ${CHOOSE} .+)`],
    ["promise", opening`(?:i${WILL}|ill) ${WORK}`],
    ["promise", opening`i can (?=take|handle|own|cover|.*\<by )${WORK}`],
    ["request", opening`(?<name>${NAME})[,:]? ${CAN} (?:you|u) ${WORK}`],
    ["request", opening`${CAN} (?:you|u) ${WORK}`],
    [
      "need",
      opening`(?:${CAN} (?:some|any)(?:one|body)|who(?: can| will| wants to|'s going to)|
      (?:some(?:one|body)|we)(?: still| also)? (?:has to|have to|needs? (?:someone )?to|must)|some(?:one|body) should) ${WORK}`,
    ],
    [
      "assignment",
      opening`(?<name>${NAME})(?:[,:]? (?:please|pls)|,? (?:you${WILL}|i need you to|i'd like you to)|${WILL}| agreed to| needs to) ${WORK}`,
    ],
    ["assignment", opening`(?<name>${NAME}) (?:is|will be) (?<what>(?:responsible for|in charge of) .+)`],
    ["assignment", opening`(?<name>@[\w.-]+)[,:]? (?:to )?${WORK}`],
    ["request", opening`(?<name>${NAME}), ${WORK}`],
    ["request", opening`(?:please|pls) ${WORK}`],
    [
      "proposal",
      opening`(?:(?:i think|i guess|maybe|perhaps) )*(?:we (?:should|could|ought to)|should we|shall we|why don'?t we|why not|
      (?:how about|what if|i say) we|i(?:'d| would)? (?:propose|suggest|recommend|move)(?: that)?(?: we| to)?) (?:just )?(?<what>.+)`,
    ],
    ["proposal", opening`(?:how|what) about (?<what>.+)`],
    ["proposal", opening`(?<what>let'?s (?!not\W*$).+)`],
    [
      "statement",
      opening`(?<what>we(?:${WILL}|'re| are)? (?:not )?(?:${RESOLVE}|[a-z]{3,}ing|move|do|take|make|go|meet|start|won'?t)\b.+)`,
    ],
  ],
  replies: [
    [
      "cancel",
      opening`(?:scratch that|never\s*mind|nvm|forget (?:it|that|about|the)|no need|don'?t bother|cancel that|disregard that)\b`,
    ],
    [
      "refuse",
      opening`(?:i )?(?:can'?t|cannot|won'?t|(?:'d |would )?rather not|don'?t have (?:the )?time)\b|i(?:'d| would) rather not|
      (?:i'?m|i am) (?:afraid|off|away|out|swamped|not able|too busy|on (?:leave|holiday|vacation))\b|no can do|not me\b|unfortunately`,
    ],
    [
      "object",
      opening`(?:no(?! problem| prob| worries| objection|\?)|nope|nah|let'?s not|i disagree|i don'?t (?:think|agree|like)|not (?:sure|yet|now|really)|
      (?:that|it)(?:'?s| is| would be) (?:way |far )?(?:too|not|risky|a bad)|(?:that|it) (?:won'?t|doesn'?t)|we can'?t|too \w+|
      let'?s (?:think|wait|park|revisit|decide|discuss)|maybe later|but|i(?:'d| would) rather)\b`,
    ],
    [
      "settle",
      opening`(?:let'?s|we'll) (?:do|go with|go for) (?:that|it|this)(?: then)?\W*$|
      (?:(?:it|that)(?:'?s| is) (?:settled|decided|agreed|a deal)|settled|decided|approved|(?:the )?motion (?:is )?(?:carried|carries|passe[sd]))(?: then)?\s*(?:[.,!:]|$)`,
    ],
    [
      "agree",
      opening`(?:agreed|i agree|deal|(?:that )?works for me|(?:that )?sounds (?:good|great|like a plan)|fine (?:by|with) me|go for it|do it)(?: then| to me)?\s*(?:[.,!]|$)|\+1|👍`,
    ],
    [
      "yes",
      opening`(?:sure|yes|yeah|yep|yup|ok(?:ay)?|k|will do|can do|of course|no problem|np|absolutely|certainly|got it|happy to|
      consider it done|alright|all right|i will(?=\W*$)|i can(?=\W*$))\b`,
    ],
  ],
  hedge: anywhere`\<(?:if(?! (?:the|they|it|we|there) .*\?)|unless|maybe|perhaps|might|probably|possibly|hopefully|some\s?day|one day|some\s?time|
    eventually|whenever|suppose|i guess|said|says|lol|lmao|haha\w*|jk|kidding|joking|in my dreams|when pigs fly|
    (?:more|a|some|another) (?:coffee|nap|beer|drink)|lottery)\b|😂|🤣|😜|😉`,
  empty: anywhere`^(?:let'?s |we(?:${WILL})? )?(?:see|say|start|begin|move on|move to|go (?:on|to|through|over|back(?! to))|get (?:started|going)|
    talk about|discuss|look at|take a (?:look|break)|have a look|wrap|continue|hear|think|hope|keep (?:going|in touch|it up|moving))\b|
    \<(?:next (?:slide|item|topic|question)|right now|for a (?:second|moment|minute)|my screen|the (?:floor|mic|microphone|agenda\W*$)|you (?:posted|updated))\b`,
};
