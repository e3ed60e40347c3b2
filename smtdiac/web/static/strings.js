// Everything that the page says, as [Arabic, English].

const STRINGS = {
  title: ["مراجعة التشكيل", "Review the vowel marks"],
  tagline: ["شكّل نصّك، ثم صحّح الكلمات المشكوك فيها بنقرة.", "Mark an Arabic text, then fix the doubtful words in a click."],
  otherLanguage: ["English", "العربية"],
  yourText: ["النص", "Your text"],
  paste: ["الصق النص العربي هنا أو اكتبه", "Paste or type Arabic text here"],
  open: ["فتح ملف", "Open a file"],
  example: ["جرّب مثالًا", "Try an example"],
  strip: ["حذف الحركات", "Remove marks"],
  clear: ["مسح", "Clear"],
  marked: ["النص المشكول", "The marked text"],
  empty: ["يظهر النص هنا مشكولًا. انقر أي كلمة لتغيير ضبطها.", "The marked text appears here. Click any word to change its marks."],
  nextDoubt: ["الكلمة المشكوك فيها التالية", "Next doubtful word"],
  noDoubts: ["لم تبقَ كلمات مشكوك فيها.", "No doubtful words are left."],
  undo: ["تراجع", "Undo"],
  redo: ["إعادة", "Redo"],
  style: ["نمط التشكيل", "Style of marks"],
  full: ["تشكيل كامل", "All marks"],
  noEndings: ["دون أواخر الكلمات", "No case endings"],
  pausal: ["بالسكون عند الوقف", "Pausal"],
  minimal: ["ما يزيل اللبس فقط", "Fewest marks"],
  pages: ["الصفحات", "Pages"],
  pageBefore: ["السابقة", "Previous"],
  pageAfter: ["التالية", "Next"],
  pageOf: ["الصفحة {} من {}", "Page {} of {}"],
  words: ["الكلمات: {}", "Words: {}"],
  doubts: ["مشكوك فيها: {}", "Doubtful: {}"],
  choices: ["راجعتَها: {}", "Reviewed: {}"],
  doubtful: ["مشكوك فيها", "doubtful"],
  chosen: ["من اختيارك", "your choice"],
  followed: ["تغيّر معها: {}", "Changed with it: {}"],
  working: ["جارٍ التشكيل…", "Marking…"],
  copy: ["نسخ", "Copy"],
  copied: ["نُسخ النص المشكول.", "The marked text is copied."],
  notCopied: ["لم يسمح المتصفح بالنسخ. حاول مرة أخرى أو نزّل النص.", "The browser did not allow copying. Try again, or download the text."],
  download: ["تنزيل", "Download"],
  replaced: ["يمكنك استعادة النص السابق بزر «تراجع».", "Undo brings the earlier text back."],
  keys: [
    "الأسهم للتنقل بين الكلمات · Enter لعرض البدائل · الأرقام للاختيار · N للكلمة المشكوك فيها التالية · Ctrl+Z للتراجع",
    "Arrows move between words · Enter shows the forms · digits choose · N goes to the next doubtful word · Ctrl+Z undoes",
  ],
  close: ["إغلاق", "Close"],
  retry: ["إعادة المحاولة", "Try again"],

  chooseForm: ["اختر الضبط الصحيح", "Choose the right form"],
  shownInFull: ["البدائل مشكولة كاملةً، ويُطبَّق النمط بعد الاختيار.", "Forms are shown with all marks; the style applies afterwards."],
  ownForm: ["اكتب ضبطًا آخر", "Write another form"],
  letters: ["اختر حرفًا", "Pick a letter"],
  marks: ["اختر حركته", "Pick its mark"],
  fatha: ["فتحة", "Fatha"],
  damma: ["ضمة", "Damma"],
  kasra: ["كسرة", "Kasra"],
  sukun: ["سكون", "Sukun"],
  shadda: ["شدة", "Shadda"],
  fathatan: ["تنوين الفتح", "Fathatan"],
  dammatan: ["تنوين الضم", "Dammatan"],
  kasratan: ["تنوين الكسر", "Kasratan"],
  noMark: ["دون حركة", "No mark"],
  apply: ["اعتماد", "Apply"],
  complete: ["أكمل الحركات الناقصة", "Fill in the marks that I leave out"],
  everywhere: ["في كل مواضع الكلمة، عدا حركة آخرها", "Wherever the word occurs, except its ending"],
  release: ["إلغاء اختياري", "Drop my choice"],
  otherLetters: ["غيّر الحركات والهمزات فقط. لتغيير الحروف عدّل النص.", "Change only marks and hamzas here. To change letters, edit the text."],
  twoVowels: ["لا تجتمع على الحرف حركتان، ولا شدة وسكون.", "A letter cannot have two vowels, or shadda with sukun."],

  settings: ["الإعدادات", "Settings"],
  size: ["حجم الخط", "Type size"],
  highlight: ["تظليل الكلمات", "Highlight words"],
  highlightNone: ["دون تظليل", "Never"],
  highlightFew: ["إذا قلّت الثقة عن 60%", "Under 60% sure"],
  highlightUsual: ["إذا قلّت الثقة عن 80%", "Under 80% sure"],
  highlightMany: ["إذا قلّت الثقة عن 95%", "Under 95% sure"],
  domain: ["نوع النص", "Kind of Arabic"],
  auto: ["تلقائي", "Automatic"],
  classical: ["تراثي", "Classical"],
  modern: ["معاصر", "Modern"],
  hamza: ["أصلح الهمزات والتاء المربوطة والياء", "Mend casual spelling, such as a missing hamza"],

  lexicon: ["تصحيحاتي", "My corrections"],
  lexiconTitle: ["تصحيحاتي ومعجمي", "My corrections and lexicon"],
  lexiconHelp: [
    "كلمة مشكولة في كل سطر. يسري ضبط المعجم على كل مواضع الكلمة، فاحذف حركة الآخر ليتبع إعرابُها الجملة.",
    "One marked word a line. A lexicon holds wherever the word occurs, so drop an ending that should follow the sentence.",
  ],
  lexiconEndings: ["حذف حركات الأواخر", "Drop the endings"],
  lexiconSave: ["حفظ في ملف", "Save as a file"],
  lexiconUse: ["استعمله معجمًا لي", "Use as my lexicon"],

  offline: ["تعذّر الاتصال بالخادم. تأكد من أن smtdiac serve يعمل.", "The server does not answer. Check that smtdiac serve is running."],
  refused: ["تعذّر تشكيل النص.", "The text could not be marked."],
  unreadable: ["تعذّرت قراءة الملف. احفظه نصًّا عاديًّا بترميز UTF-8.", "The file could not be read. Save it as plain text in UTF-8."],
  tooLarge: ["الملف أكبر من الحد المسموح به ({} بايت). قسّمه إلى أجزاء.", "The file is over the limit of {} bytes. Split it into parts."],
  unsaved: ["لا يستطيع المتصفح حفظ عملك. نزّل النص قبل إغلاق الصفحة.", "The browser cannot store your work. Download the text before you close the page."],
  newer: [
    "عملك المحفوظ من إصدار أحدث، فتُرك كما هو. لن يُحفظ ما تعمله الآن.",
    "Your stored work is from a newer version, and is left as it is. What you do now will not be stored.",
  ],
  damaged: ["عملك المحفوظ تالف، فوُضع جانبًا.", "Your stored work is damaged, and has been set aside."],
};

export const EXAMPLE = `خرجت ليلى من البيت في الصباح، وحملت معها كتب أخيها إلى المدرسة.
كتب الدرس على اللوح بخط واضح، ثم سأل المعلم عن معنى كل كلمة.
ومن علم أن العلم نور لم يترك طلبه.`;

const language = () => document.documentElement.lang;

export function say(key, ...values) {
  const shown = (value) => (typeof value === "number" ? value.toLocaleString(language()) : value);
  return STRINGS[key][language() === "ar" ? 0 : 1].replaceAll("{}", () => shown(values.shift()));
}

export function speak(code) {
  Object.assign(document.documentElement, { lang: code, dir: code === "ar" ? "rtl" : "ltr" });
  document.title = `${say("title")} · smtdiac`;
  for (const node of document.querySelectorAll("[data-say]")) node.textContent = say(node.dataset.say);
  for (const node of document.querySelectorAll("[data-hint]")) node.placeholder = say(node.dataset.hint);
  for (const node of document.querySelectorAll("[data-label]")) node.setAttribute("aria-label", say(node.dataset.label));
}
