// What students type. Unless a pattern has the i flag, it is tried on lower-case words without punctuation.

const whole = (...patterns: string[]): RegExp => new RegExp(`^(?:${patterns.join('|')})$`);
const anywhere = (...patterns: string[]): RegExp => new RegExp(`\\b(?:${patterns.join('|')})\\b`);

const yes =
  'y|yes+|yeah?|yep|yup|ok|okay|sure|correct|right|confirm(?:ed)?|save(?: it)?|both(?: of them)?|perfect|exactly';
const trouble = '(?:problems?|issues?|trouble|concerns?|complaints?)';
const chose = '(?:pick|cho+se|chosen|name|nominate|ask)\\w*';
const team = '(?:team|group|team ?mates?)';

const counts = ['one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine', 'ten', 'eleven', 'twelve'];
const places = ['first|1st', 'second|2nd', 'third|3rd', 'fourth|4th', 'fifth|5th'];

const numbering = (text: string, words: string[]): string =>
  words.reduce((done, word, i) => done.replace(new RegExp(`\\b(?:${word})\\b`, 'gi'), String(i + 1)), text);

export const withDigits = (text: string): string => numbering(text, counts);

/** "the second one" becomes "2", and "the first two" "1 2". */
export const withPlaces = (words: string): string =>
  numbering(words.replace(/\bthe | one\b/g, '').replace(/^first (?:two|2)$/, '1 2'), places);

export const heard = {
  emojiCode: /:[a-z0-9_+-]+:/g,
  yesEmoji: /^(?:\s|👍|✅|👌|\p{Emoji_Modifier}|\ufe0f|:(?:\+1|thumbsup|white_check_mark|ok_hand|skin-tone-\d):)+$/u,
  courtesyBefore: /^(?:(?:hi|hello|hey|please|pls|sorry|um+|oh|actually) )+/,
  courtesyAfter:
    /(?: (?:please|pls|plz|(?:thanks|thank you|thank u)(?: a lot| so much| very much)?|thx|cheers|lol|谢谢))+$/,
  firmYes: /^(?:y|yes|yeah|yep|confirm)\b[^?]*$/i,
  numbers: /^(?:number |option |no )?(\d)(?: (?:and )?(\d))?$/,

  /** Tried in this order. */
  phrases: {
    yes: whole(
      `(?:(?:${yes}|thats (?:right|correct|it|them)|sounds good|looks good|go ahead) ?)+`,
      '是的?|对的?|好的?|嗯+|没错|确认|可以',
    ),
    no: whole(
      'n|no+|nope|nah|no wait|wait no|neither|cancel|none of (?:these|them|those)|不是?|不对',
      '(?:no )?(?:thats )?(?:(?:the )?wrong(?: person| people| one)?|not (?:right|him|her|them))',
    ),
    unsure: whole(
      '(?:idk|dunno|(?:i )?dont know|(?:im )?not sure)(?: yet| which(?: one)?)?|maybe|later|not yet|one sec|不知道',
      '(?:let me|i will|ill) (?:think(?: about it)?|get back to you|ask my friends?(?: first)?)',
    ),
    change: whole(
      '(?:(?:i want to|id like to|can i|how do i) )?(?:change|edit|redo|reset|update)(?: it| that| my (?:mind|answers?|choices?|picks?))?',
      'undo|start (?:again|over)|i(?:ve| have)? changed my mind',
    ),
    'no-preference': whole(
      '(?:i have |ive got )?no pref(?:erences?)?',
      'i (?:dont|do not) have (?:a|any) preferences?',
      '(?:i )?(?:dont|do not) (?:mind|care|know any(?:one|body)(?: here| yet)?)|idk any(?:one|body)',
      '(?:just )?put me (?:anywhere|with anyone|in any (?:team|group))|随便|都可以|都行|无所谓',
      '(?:(?:im )?(?:open to|fine with|happy with) )?(?:any|anyone|anybody|whoever)(?: is (?:fine|ok|okay|good))?',
      'none|nobody|no one|noone|skip|pass|n a|random|surprise me',
      '(?:remove|clear|delete) (?:all|both|everyone|everything|my (?:answers?|choices))|clear',
    ),
    status: whole(
      'status|(?:show |what are |whats )?my (?:status|choices?|answers?|picks?)',
      'who did i (?:pick|choose|name)',
      '(?:when|what) ?(?:is|s) the deadline|deadline|when (?:are|will|do) .*',
      'when(?:s| is) (?:it|this) due|can i change (?:it |this |that )?later',
      '(?:is it|is that|did it|did that) saved?',
    ),
    'my-team': whole(
      `(?:show |show me |whats |what is |wheres |where is |who is (?:in|on) |whos (?:in|on) |who are )?my (?:${team}|channel)`,
      '(?:which|what) (?:team|group) am i (?:in|on)|team|who am i with',
    ),
    help: whole(
      'help(?: me)?|i need help|commands|menu|what can (?:you|i) do|what do i do|how does this work',
      'what(?: is|s) this(?: for)?|who (?:are you|is this)|do i have to .*|how many (?!.*\\b(?:per|in)\\b).*|can i (?:pick|choose|name) (?:three|3|more)(?: .*)?',
    ),
    'class-list': whole(
      'who(?:s| is| else is) in (?:the|my|this) (?:class|course)',
      '(?:list|show)(?: me)?(?: all| the)* (?:students|class|classmates|class list)',
    ),
    'who-chose': whole(
      `(?:who|(?:did|has) \\w+(?: \\w+)?) ${chose}(?: for)? me\\b.*`,
      `who (?:did|has) .+ ${chose}(?: for)?`,
      `(?:will|do|does|can) .+ (?:know|see|find out) (?:that |if |who )?i ${chose}\\b.*`,
    ),
    'about-others': whole(
      '(?:what|whats|who|whos|show|tell)\\b(?!.*\\b(?:my|store)\\b).* (?:grades?|gpa|gender)(?: .*)?',
      'is \\w+(?: \\w+)? an? (?:girl|boy|guy|woman|man)',
    ),
    privacy: anywhere(
      'what (?:data |info |information )?do you (?:store|know|keep|hold|have)',
      'my (?:data|grade|gpa)|privacy|gdpr|who (?:sees|can see)',
    ),
    how: anywhere(
      'how (?:are|do|will|were|is) (?:you |the |my )*(?:teams?|groups?|make|form|pick|choose|decide)',
      `how (?:big|many (?:\\w+ )+(?:per|in)) (?:\\w+ )*${team}s?`,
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
      '(?:thanks |thank you )?have a (?:good|nice|great) \\w+|(?:no |nope )?thats all',
    ),
  },

  /** These could also be names, so they count only where no classmate is called that. */
  slang: {
    yes: whole('k+|ya+h?|ye+|yeh|yse|yas+|yessir|done|bet'),
    'no-preference': whole('idc|idm'),
  },
  /** A slip in one of these is forgiven, on the same terms. */
  worthMending: ['status', 'help', 'my team', 'no preference', 'stop reminders'],

  reminders: {
    off: whole(
      'stop|unsubscribe|mute',
      '(?:stop|no|no more|turn off|mute) (?:the |sending )?reminders?',
      'reminders? off',
      '(?:stop|dont) (?:remind|messag)\\w* me|leave me alone',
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
    woman: whole('(?:trans |cis )?(?:woman|female)|f|w|girl|女[生性]?'),
    man: whole('(?:trans |cis )?(?:man|male)|m|boy|guy|男[生性]?'),
    nonbinary: whole('non ?binary|nb|enby'),
    undisclosed: whole('(?:id |i would |i )?(?:prefer|rather) not(?: to)?(?: say| answer)?'),
  },

  // These are tried on the message as typed, since names keep their punctuation.
  leadIn: /^(?:(?:hi|hello|hey|please|sorry|actually|can you|could you|i want to|i['’]?d like to)[\s,!.]+)+/i,
  beforeAnEdit: /^(?:(?:yes|yeah|yep|ok|okay|no|wait|but|can i)[\s,!.]+)+/i,
  remove: /^(?:remove|delete|drop|take (?:out|off)|without)\s+(.+)|^take\s+(.+?)\s+(?:out|off)\b/is,
  replace: /^(?:replace|change|switch|swap)\s+(.+?)\s+(?:with|to|for|by)\s+(.+)/is,
  removeAndAdd: /^(?:remove|delete|drop|take (?:out|off))\s+(.+?)[\s,;.]+(?:and\s+)?(?:add|put|i want)\s+(.+)/is,
  addAndRemove: /^add\s+(.+?)[\s,;.]+(?:and\s+)?(?:remove|delete|drop)\s+(.+)/is,
  insteadOf: /^(.+?)\s+(?:instead of|rather than)\s+(.+)/is,
  add: /^(?:yes[\s,]+)?(?:add|(?:i )?also|and|plus)\s+(.+)/is,
  fresh: /^(?:no[,.!]|no\s+i meant?|i meant?|just|only|change(?: it)?(?: to)?)\s+(.+)|^(.+?)\s+(?:instead|only)\W*$/is,
  aboutThemselves: /\b(?:i|me|my|a (?:team|group) with)\b|^why (?:not|do|does|are|should)\b/i,
  severalClauses: /[,;.?!\n]\s*\p{L}|\b(?:and|also|btw)\b/iu,
  question: /[?？]|\bcan i\b/i,
  noneOfThese: /^none\b/i,
  /** In answer to an optional question. "No wait" and "that's wrong" are about the names just saved. */
  skip: /^(?:skip|pass|none|n\/a|n|no+|nope|nah|不)(?:\W+(?:thanks|thank you))?\W*$/i,
};
