// What students type. Unless a pattern has the i flag, it is tried on lower-case words without punctuation.

const whole = (...patterns: string[]): RegExp => new RegExp(`^(?:${patterns.join('|')})$`);
const anywhere = (...patterns: string[]): RegExp => new RegExp(`\\b(?:${patterns.join('|')})\\b`);

const yes =
  'y|yes+|yeah?|yep|yup|ok|okay|sure|correct|right|confirm(?:ed)?|save(?: it)?|both(?: of them)?|perfect|exactly';
const trouble = '(?:problems?|issues?|trouble|concerns?|complaints?)';
const team = '(?:team|group|team ?mates?)';

export const heard = {
  emojiCode: /:[a-z0-9_+-]+:/g,
  yesEmoji: /^(?:\s|👍|✅|👌|\p{Emoji_Modifier}|\ufe0f|:(?:\+1|thumbsup|white_check_mark|ok_hand|skin-tone-\d):)+$/u,
  courtesyBefore: /^(?:(?:hi|hello|hey|please|pls|sorry|um+|oh|actually) )+/,
  courtesyAfter: /(?: (?:please|pls|thanks|thank you|thx|cheers))+$/,
  numbers: /^(?:number |option |no )?(\d)(?: (?:and )?(\d))?$/,

  /** Tried in this order. */
  phrases: {
    yes: whole(`(?:(?:${yes}|thats (?:right|correct|it|them)|sounds good|looks good) ?)+`, '是的?|对|好的?'),
    no: whole('n|no+|nope|nah|(?:no )?(?:thats )?wrong|neither|cancel|none of (?:these|them|those)|不是?'),
    change: whole(
      '(?:(?:i want to|id like to|can i|how do i) )?(?:change|edit|redo|reset|update)(?: it| that| my (?:mind|answers?|choices?|picks?))?',
      'undo|start (?:again|over)|i(?:ve| have)? changed my mind',
    ),
    'no-preference': whole(
      '(?:i have |ive got )?no pref(?:erences?)?',
      'i (?:dont|do not) have (?:a|any) preferences?',
      '(?:i )?(?:dont|do not) (?:mind|care|know any(?:one|body))',
      '(?:(?:im )?(?:open to|fine with|happy with) )?(?:any|anyone|anybody|whoever)(?: is (?:fine|ok|okay|good))?',
      'idk|(?:i )?dont know|none|nobody|no one|noone|skip|pass|n a|random|surprise me',
      '(?:remove|clear|delete) (?:all|both|everyone|everything|my (?:answers?|choices))|clear',
    ),
    status: whole(
      'status|(?:show |what are |whats )?my (?:status|choices?|answers?|picks?)',
      'who did i (?:pick|choose|name)',
      '(?:when|what) ?(?:is|s) the deadline|deadline|when (?:are|will|do) .*',
      '(?:is it|did it|did that) saved?',
    ),
    'my-team': whole(
      `(?:show |show me |whats |what is |wheres |where is |who is (?:in|on) |whos (?:in|on) |who are )?my (?:${team}|channel)`,
      '(?:which|what) (?:team|group) am i (?:in|on)|team|who am i with',
    ),
    help: whole(
      'help(?: me)?|i need help|commands|menu|what can (?:you|i) do|what do i do|how does this work',
      'what is this|who are you|how many .*|can i (?:pick|choose|name) (?:three|3|more)(?: .*)?',
    ),
    'class-list': whole(
      'who (?:is|else is) in (?:the|my|this) (?:class|course)',
      '(?:list|show)(?: me)?(?: all| the)* (?:students|class|classmates|class list)',
    ),
    'who-chose': /^(?:who|did \w+(?: \w+)?|has \w+(?: \w+)?) (?:pick|cho+se|chosen|name|nominate|ask)\w*(?: for)? me\b/,
    privacy: anywhere(
      'what (?:data |info |information )?do you (?:store|know|keep|hold|have)',
      'my (?:data|grade|gpa)|privacy|gdpr|who (?:sees|can see)',
    ),
    how: anywhere(
      'how (?:are|do|will|were|is) (?:you |the |my )*(?:teams?|groups?|make|form|pick|choose|decide)',
      'why (?:am i|was i|wasnt i|didnt i|did you put me)',
    ),
    'why-gender': whole(
      '(?:change |set )?(?:my )?gender',
      'why .*gender.*',
      'why(?: do you (?:ask|need (?:it|this|that)))?',
    ),
    hello: whole('hi|hello|hey|hiya|start|there|good (?:morning|afternoon|evening)|你好'),
    thanks: whole(
      '(?:(?:ok|okay|great|cool|nice|many) )?(?:thanks?|thank you|thx|cheers|great|cool|nice|bye)(?: a lot| so much)?|谢谢',
    ),
  },

  reminders: {
    off: whole(
      'stop|unsubscribe|mute',
      '(?:stop|no|no more|turn off|mute) (?:the |sending )?reminders?',
      'reminders? off',
      '(?:stop|dont) (?:remind|messag)\\w* me',
    ),
    on: whole(
      '(?:start|resume|restart|turn on) (?:the )?reminders?',
      'reminders? on',
      'unmute|remind me(?: later| tomorrow)?',
    ),
  },

  problem: new RegExp(
    `^(?:i have|ive got|im having|we have|were having|there is|theres|report) (?:an? |some )?(?:\\w+ )?${trouble}\\b` +
      `|^(?:${trouble}|i (?:want|would like) to complain)\\b|\\b${trouble} (?:with|in|about) (?:my|our|the|a) ${team}\\b`,
  ),
  noProblem: new RegExp(`\\b(?:no|not an?|dont have an?y?) ${trouble}\\b`),
  bareProblem: new RegExp(`^(?:\\w+ ){0,4}(?:${trouble}|complain)(?: (?:with|in|about) (?:my|our|the|a) ${team})?$`),

  statedGender: /^(?:i am|im|my gender is|gender) (?:an? )?(.+)$/,
  genders: {
    woman: whole('woman|female|f|w|girl|女'),
    man: whole('man|male|m|boy|guy|男'),
    nonbinary: whole('non ?binary|nb|enby'),
    undisclosed: whole('(?:id |i would |i )?(?:prefer|rather) not(?: to)?(?: say| answer)?'),
  },

  // These are tried on the message as typed, since names keep their punctuation.
  leadIn: /^(?:(?:hi|hello|hey|please|sorry|actually|can you|could you|i want to|i['’]?d like to)[\s,!.]+)+/i,
  remove: /^(?:remove|delete|drop|take (?:out|off)|without)\s+(.+)/is,
  replace: /^(?:replace|change|switch)\s+(.+?)\s+(?:with|to|for|by)\s+(.+)/is,
  insteadOf: /^(.+?)\s+(?:instead of|rather than)\s+(.+)/is,
  add: /^(?:yes[\s,]+)?(?:add|also|and|plus)\s+(.+)/is,
  fresh: /^(?:no[,.!]|no\s+i meant?|i meant?|just|only|change(?: it)?(?: to)?)\s+(.+)|^(.+?)\s+(?:instead|only)\W*$/is,
  avoiding: /\b(?:(?:not|don['’]?t)(?: want| like)?(?: to (?:work|be))?(?: with)?|anyone but|except|avoid)\s+(.+)/is,
  aboutThemselves: /\b(?:i|me|my|a (?:team|group) with)\b/i,
  noneOfThese: /^none\b/i,
  skip: /^(?:skip|pass)\W*$/i,
};
