/**
 * Each entry is the spellings of one given name, a colon, and its short forms. Entries end at a semicolon or a line end.
 * Plain shortenings need no entry, but one makes the match more certain.
 */
export const NICKNAME_TABLE = `
aaron: ron; abigail: abby abbie abi abbey gail; abraham ibrahim: abe bram ibo; adelaide adeline: addie ada
adrian: ade adi; adriana adrianna: adri; agnes: aggie; albert alberto: al bert bertie beto
alexander aleksander aleksandr alexandre alejandro alessandro: alex alec al xander sasha sandy lex ale sandro olek
alexandra aleksandra alejandra alessandra alexandria: alex alexa lexi lexie sasha sandra sandy ale ola
alexis: alex lexi; alfred alfredo: alf alfie fred freddie; alice alicia alison allison: ali allie ally
amanda: mandy; amelia: amy mia millie; anastasia anastasiya: ana nastya stacy; andrea: andi andy drea
andrew andreas andres andrei andrey: andy drew andi; angela angelica angelina: angie
ann anne anna ana: annie anya nan; anthony antony antonio anton: tony ant toni tono; antonia: toni
archibald: archie; arnold: arnie; arthur: art artie; ashley ashleigh: ash; augustus augustine: gus
barbara: barb babs basia; bartholomew: bart; beatrice beatriz: bea trixie; benedict: ben
benjamin: ben benny benji; bernard: bernie; bethany: beth; bradley: brad; brian bryan: bri
brianna briana: bri bree; bridget: bridie; calvin: cal; cameron: cam; camilla camila camille: cami millie
caroline carolyn carolina: carrie caro carol; cassandra: cass cassie sandy
catherine katherine kathryn katharine katharina catharine: kate katie kathy cathy kat cat kitty kit cate katy kay
cecilia: cece ceci; charles: charlie chuck chaz chas; charlotte: charlie lottie lotte; christian kristian: chris kris
christina christine kristina kristine cristina kristin kristen: chris chrissy tina kris christy
christopher kristopher christoph: chris kit topher kris; clifford: cliff; constance: connie; cynthia: cindy
daniel: dan danny dani; danielle daniela daniella: dani; david: dave davy davey; deborah debra: deb debbie
dennis denis: denny; desmond: des; diana diane: di; dominic dominik: dom nic; donald: don donnie
dorothy dorothea: dot dottie dora thea; douglas: doug; edmund edwin: ed eddie ned
edward eduardo: ed eddie eddy ted teddy ned lalo edu; eleanor elinor: ellie nora nell elle; elijah elias: eli
elizabeth elisabeth: liz lizzie lizzy beth betty betsy eliza libby lisa ellie elle bess
emily emma: em emmy; emmanuel emanuel manuel: manny manu manolo; eric erik: rick; ernest: ernie
eugene: gene; evelyn: evie eve; florence: flo; frances francesca: fran frankie; francis franklin: frank frankie
frederick frederic fredrik friedrich: fred freddie freddy fritz; gabriel: gabe gabi
gabriella gabriela gabrielle: gabby gabi ella; geoffrey jeffrey jeffery: geoff jeff; georgia georgina: georgie gina
gerald gerard: gerry jerry; gilbert: gil; gillian jillian: gill jill; gregory: greg; gwendolyn: gwen wendy
hannah hanna hana: han; harold: harry hal; harriet: hattie; helen helena: nell lena; henry: harry hank hal
herbert: herb; howard: howie; isaac: ike zac; isabel isabella isabelle isobel: izzy bella isa belle
jacob jakob jakub: jake jay kuba; jacqueline: jackie; james: jim jimmy jamie; janet janice: jan; jason: jay jase
jennifer: jen jenny jenn jennie; jeremy jeremiah jerome: jerry jem; jessica: jess jessie
joanna joanne johanna: jo; john jon: jack johnny; jonathan jonathon: jon jonny jonty
joseph josef: joe joey jo sepp; josephine: jo josie; joshua: josh; judith: judy jude
julia julie juliet julian: jules; kathleen: kathy kate katie; kenneth: ken kenny; kevin: kev
kimberly kimberley: kim; lawrence laurence: larry laurie; leonard leonardo: leo len lenny
lillian lilian: lily; louis lewis: lou louie; louise louisa: lou lulu; lucas lukas: luke; lucille lucia: lucy
madeline madeleine madelyn madison: maddie maddy; margaret: maggie meg peggy marge margie greta daisy
marcus markus: marc mark; martin: marty; mary: molly polly; matilda: tilly tilda
matthew mathew matthias: matt matty mat; maximilian maxwell maxim maksim: max; megan meghan: meg
melanie melissa: mel; michael micheal mikhail: mike mikey mick micky misha; michelle: shelly; mitchell: mitch
natalie natalia natalya natasha: nat tasha natasha; nathan nathaniel: nate nat
nicholas nicolas nikolas nikolai nikolay: nick nicky nico nik kolya; nicole nicola: nikki nicky
oliver: ollie olly; olivia: liv livvy; pamela: pam; patricia: pat patty trish tricia; patrick: pat paddy rick
penelope: penny; peter: pete; philip phillip philipp: phil pip; philippa: pippa; priscilla: cilla
rachel rachael: rach; randall randolph: randy; raymond: ray; rebecca rebekah: becky becca bec bex
reginald: reg reggie; richard ricardo: rich rick ricky richie dick
robert roberto: rob bob bobby robbie bert robin beto; roberta: bobbie; rodney: rod; ronald: ron ronnie
rosemary rosalind rose: rosie; russell: russ; samantha: sam sammy sammie; samuel: sam sammy
sarah sara: sally sadie; sean shaun shawn:; sebastian sebastien: seb basti; sophia sofia: sophie sofi sonya
stanley: stan; stephanie stefanie: steph steffi; stephen steven stefan stephan: steve stevie; stuart stewart: stu
susan susanna susannah suzanne: sue susie suzy; terence terrence: terry; theodore: theo ted teddy
theresa teresa: tess tessa terri; thomas tomas tomasz: tom tommy thom tomek; timothy: tim timmy; tobias: toby
valerie valentina valeria: val vale; veronica: ronnie vero; victor viktor: vic vitya
victoria viktoria: vicky vicki tori vic vika; vincent: vince vinny; virginia: ginny; vivian vivienne: viv
walter: walt wally; wesley: wes; william: will bill billy liam willy willie; zachary zachariah: zach zack zac zak
concepcion: concha; dolores: lola; enrique: quique kike; fernando: nando fer; francisco: paco pancho fran cisco
guadalupe: lupe lupita; guillermo: memo; ignacio: nacho; jesus: chuy chucho; jose: pepe ze; rafael raphael: rafa
rosario: charo; santiago: santi; giovanni: gianni gio; giuseppe: beppe peppe; salvatore: sal toto
johannes johann: hans hannes; wolfgang: wolf; agnieszka: aga; katarzyna: kasia; malgorzata: gosia; piotr: piotrek
alexei alexey aleksei aleksey: alyosha lyosha alex; dmitri dmitry dmitriy dimitri: dima mitya
ekaterina yekaterina: katya katia kate; elena yelena: lena; evgeny yevgeny evgenia: zhenya; irina: ira
ivan: vanya; konstantin konstantinos: kostya kostas; maria mariya: masha; olga: olya; pavel: pasha
sergei sergey: seryozha; svetlana: sveta; tatiana tatyana: tanya; vladimir: vlad vova volodya
georgios: giorgos yorgos george; ioannis: yannis giannis; dimitrios: dimitris
abdullah abdallah abdulrahman: abdul; ahmed ahmad:; aisha ayesha aysha:; fatima fatimah fatma:
hussein husain hussain:; mohammed muhammad mohamed mohammad muhammed: mo moe md mohd
mustafa mostafa:; omar umar:; yusuf youssef yousef yousuf:; abhishek: abhi; aditya: adi; aishwarya: aish
krishna: krish; rajesh rajiv: raj; siddharth siddhartha: sid; venkatesh: venky; vikram: vik
babatunde: tunde; chukwuemeka: emeka; oluwafemi: femi; oluwaseun: seun; temitope: temi tope; thandiwe: thandi
`;
