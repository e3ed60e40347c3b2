// Feature templates: each turns a part of a word into a key. smtdiac/tagging/templates.py lists them.
#pragma once

#include "stemmer.hpp"

namespace lattices {

class Templates {
 public:
  enum Anchor : i8 { kWordStart, kWordEnd, kCoreStart, kCoreEnd, kLetter, kAnchors };
  enum Extra : i8 { kAffixes = 1, kLength = 2, kFromStart = 4, kFromEnd = 8, kInCore = 16 };
  struct Template {
    i8 view, from_anchor, from_offset, to_anchor, to_offset, extras;
  };

  explicit Templates(const Store& store) : store_(store), views_(store.get<u8>("views")) {
    const Span<i8> fields = store.get<i8>("templates");
    templates_ = {reinterpret_cast<const Template*>(fields.data), fields.size / sizeof(Template)};
    for (const Template& each : templates_)
      require(u8(each.view) < views_.size / 256 && u8(each.from_anchor) < kAnchors && u8(each.to_anchor) < kAnchors,
              "a feature template is malformed");
  }

  size_t size() const { return templates_.size; }

  u64 key(size_t index, Span<u8> word, const Split& split, u32 letter = 0) const {
    const Template& each = templates_[index];
    const i64 length = word.size, anchors[] = {0, length, split.core_start, split.core_end, letter};
    const u8* view = views_.data + 256 * u8(each.view);
    Hash hash(index);
    const i64 end = anchors[u8(each.to_anchor)] + each.to_offset;
    for (i64 i = anchors[u8(each.from_anchor)] + each.from_offset; i < end; ++i)
      hash.add(i >= 0 && i < length ? view[word[i]] : 0);
    if (each.extras & kAffixes) hash.add(split.prefix).add(split.suffix);
    if (each.extras & kLength) hash.add(split.core_end - split.core_start);
    if (each.extras & kFromStart) hash.add(letter);
    if (each.extras & kFromEnd) hash.add(length - letter);
    if (each.extras & kInCore) hash.add(i64{letter} - split.core_start);
    return hash.key();
  }

 private:
  Store store_;
  Span<u8> views_;
  Span<Template> templates_;
};

}  // namespace lattices
