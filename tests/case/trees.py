"""Small trees with the cases that grammar gives them. A word is FORM UPOS HEAD DEPREL, and perhaps a case."""

SENTENCES = {
    "verbal": "قرأ VERB 0 root; الطالب NOUN 1 nsubj Nom; كتاب NOUN 1 obj Acc; المعلم NOUN 3 nmod Gen;"
    "في ADP 6 case; البيت NOUN 1 obl Gen; الكبير ADJ 6 amod Gen",
    "headline": "أخبار NOUN 0 root Nom; المدينة NOUN 1 nmod Gen",
    "nominal": "البحر NOUN 2 nsubj Nom; هادئ ADJ 0 root Nom",
    "inna": "قال VERB 0 root; إن SCONJ 4 mark; البحر NOUN 4 nsubj Acc; هادئ ADJ 1 ccomp Nom",
    "inna and a late topic": "إن PART 3 mark; في ADP 3 case; البيت NOUN 0 root Gen; ضيفا NOUN 3 nsubj Acc",
    "inna and a verb": "إن PART 3 mark; المطر NOUN 3 nsubj Acc; نزل VERB 0 root",
    "an and a verb": "أريد VERB 0 root; أن SCONJ 3 mark; ينزل VERB 1 ccomp; المطر NOUN 3 nsubj Nom",
    "preposition of a clause": "اتفقوا VERB 0 root; على ADP 5 case; أن SCONJ 5 mark;"
    "الطريق NOUN 5 nsubj Acc; طويل ADJ 1 obl Nom",
    "copula": "كان AUX 3 cop; البحر NOUN 3 nsubj Nom; هادئا ADJ 0 root Acc",
    "passive": "كسر VERB 0 root; الباب NOUN 1 nsubj:pass Nom; مساء NOUN 1 obl:tmod Acc",
    "conjuncts": "جاء VERB 0 root; الطبيب NOUN 1 nsubj Nom; و CCONJ 4 cc; الممرض NOUN 2 conj Nom;"
    "الجديد ADJ 4 amod Nom",
    "apposition": "وصل VERB 0 root; الوزير NOUN 1 nsubj Nom; رئيس NOUN 2 nmod Nom; الوفد NOUN 3 nmod Gen",
    "two prepositions": "خرج VERB 0 root; من ADP 4 case; تحت ADP 2 fixed Gen; الجسر NOUN 1 obl Gen",
    "tamyiz": "وصل VERB 0 root; عشرون NUM 3 nummod Nom; ضيفا NOUN 1 nsubj Acc; جديدا ADJ 3 amod Acc",
    "few": "اشترى VERB 0 root; خمسة NUM 3 nummod Acc; أقلام NOUN 1 obj Gen",
    "number as head": "وصل VERB 0 root; ٢٥ NUM 1 nsubj; ضيفا NOUN 2 nmod Acc",
    "quantifier": "نجح VERB 0 root; كل DET 3 det Nom; الطلاب NOUN 1 nsubj Gen",
    "more than": "غرق NOUN 0 root Nom; أكثر ADJ 4 advmod Gen; من ADP 2 fixed; 30 NUM 5 nummod;"
    "قاربا NOUN 1 nmod Acc",
}


def conllu(*sentences):
    lines = []
    for number, sentence in enumerate(sentences, 1):
        lines.append(f"# sent_id = s{number}")
        for at, word in enumerate(sentence.split(";"), 1):
            form, tag, head, label, *case = word.split()
            feats = f"Case={case[0]}" if case else "_"
            lines.append(f"{at}\t{form}\t_\t{tag}\t_\t{feats}\t{head}\t{label}\t_\t_")
        lines.append("")
    return "\n".join(lines) + "\n"


def written(folder, text, name="trees.conllu"):
    path = folder / name
    path.write_bytes(text.encode())
    return path
