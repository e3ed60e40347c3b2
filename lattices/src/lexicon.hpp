// Bare words ("types") and their marked forms, with a count for each kind of training text.
// Types are ordered by the hash of their casual spelling, so one bucket holds all spellings of a word.
// smtdiac/phrases/lexicon.py builds it.
#pragma once

#include <cstring>

#include "alphabet.hpp"
#include "key_table.hpp"

namespace lattices {

class Lexicon {
 public:
  Lexicon(const Store& store, std::shared_ptr<const Alphabet> alphabet)
      : store_(store),
        alphabet_(std::move(alphabet)),
        letters_(store, "letters", 1),
        labels_(store, "labels"),
        form_starts_(store.get<u32>("form_starts", letters_.rows() + 1)),
        buckets_(store.get<u32>("bucket_starts")),
        totals_(store.get<float>("totals")),
        counts_(store.get<u16>("counts", size_t{form_starts_.back()} * totals_.size)),
        count_values_(store.get<float>("count_values")) {
    bool sound = labels_.rows() == letters_.rows() && buckets_.size > 1 && totals_.size &&
                 are_row_starts(buckets_, letters_.rows()) && are_row_starts(form_starts_, form_starts_.back(), 1) &&
                 all_below(letters_.values(), alphabet_->symbols) && all_below(labels_.values(), alphabet_->labels) &&
                 all_below(counts_, count_values_.size);
    for (size_t type = 0; sound && type < letters_.rows(); ++type)
      sound = labels_[type].size == letters_[type].size * form_count(type);
    for (Span<float> values : {count_values_, totals_})
      for (float value : values) sound &= value >= 0 && value < 1e15f;
    require(sound, "the lexicon's arrays do not fit together");
  }

  static u64 key(Span<u8> word, const Alphabet& alphabet) { return Hash().add(word, alphabet.casual()).key(); }

  // Calls visit(type) for each type that is spelled like the word but for casual differences.
  template <class Visit>
  void for_each_spelling(Span<u8> word, Visit visit) const {
    const size_t bucket = bucket_of(word);
    const u8* casual = alphabet_->casual();
    for (u32 type = buckets_[bucket]; type < buckets_[bucket + 1]; ++type) {
      const Span<u8> known = letters_[type];
      if (std::equal(word.begin(), word.end(), known.begin(), known.end(),
                     [casual](u8 a, u8 b) { return casual[a] == casual[b]; }))
        visit(type);
    }
  }

  u32 find(Span<u8> word) const {
    u32 found = kNone;
    for_each_spelling(word, [&](u32 type) {
      if (std::memcmp(letters_[type].data, word.data, word.size) == 0) found = type;
    });
    return found;
  }

  size_t bucket_of(Span<u8> word) const { return ((key(word, *alphabet_) >> 15) * (buckets_.size - 1)) >> 32; }

  // Starts to fetch all that the buckets hold. Each pass needs what the one before it asked for.
  void prefetch(Span<u32> buckets) const {
    for (u32 bucket : buckets) lattices::prefetch(&buckets_[bucket]);
    for (u32 bucket : buckets) {
      const u32 type = buckets_[bucket];
      letters_.prefetch_start(type), labels_.prefetch_start(type), lattices::prefetch(&form_starts_[type]);
    }
    for (u32 bucket : buckets)
      for (u32 type = buckets_[bucket]; type < buckets_[bucket + 1]; ++type) {
        lattices::prefetch(letters_[type].data), lattices::prefetch(labels_[type].data);
        lattices::prefetch(&counts_[form_starts_[type] * columns()]);
      }
  }

  // A type's forms are ranked, most frequent first.
  Span<u8> letters(u32 type) const { return letters_[type]; }
  u32 form_count(size_t type) const { return form_starts_[type + 1] - form_starts_[type]; }
  u32 form(u32 type, u32 rank) const { return form_starts_[type] + rank; }
  const u8* labels(u32 type, u32 rank) const { return labels_[type].data + rank * letters_[type].size; }

  size_t columns() const { return totals_.size; }
  float total(size_t column) const { return totals_[column]; }
  float count(u32 form, size_t column) const { return count_values_[counts_[form * columns() + column]]; }

  float type_count(u32 type, size_t column) const {
    float sum = 0;
    for (u32 form = form_starts_[type]; form < form_starts_[type + 1]; ++form) sum += count(form, column);
    return sum;
  }

  float type_count(u32 type) const {
    float sum = 0;
    for (size_t column = 0; column < columns(); ++column) sum += type_count(type, column);
    return sum;
  }

 private:
  Store store_;
  std::shared_ptr<const Alphabet> alphabet_;
  Ragged<u8> letters_, labels_;
  Span<u32> form_starts_, buckets_;
  Span<float> totals_;
  Span<u16> counts_;
  Span<float> count_values_;
};

}  // namespace lattices
