// The loops over a text's characters.
#include "convert.hpp"
#include "text_loops.hpp"

namespace lattices {
namespace {

template <class T, size_t Axes = 1>
using Input = nb::ndarray<const T, nb::ndim<Axes>, nb::c_contig, nb::device::cpu>;

template <class T, class... Shape>
Span<T> span_of(const nb::ndarray<const T, Shape...>& array) {
  return {array.data(), array.size()};
}

}  // namespace

void bind_text(nb::module_& module) {
  module.def("find_tokens", [](Input<u8> symbols, u8 number, u8 foreign, u8 first_letter, u8 space, u8 line_end, size_t longest_word) {
    Tokens found = find_tokens(span_of(symbols), {number, foreign, first_letter, space, line_end}, longest_word);
    return nb::make_tuple(to_numpy(std::move(found.kept)), to_numpy(std::move(found.token_starts)), to_numpy(std::move(found.line_starts)));
  });
  module.def("worst_faults", [](Input<Unit> units, Input<i64> token_starts, Input<u8, 2> faults) {
    return to_numpy(worst_faults(span_of(units), span_of(token_starts), span_of(faults), faults.shape(0)));
  });
  module.def("insert_marks", [](Input<u32> codes, Input<i64> slots, Input<u16> rows, Input<u32, 2> marks) {
    return to_numpy(insert_marks(span_of(codes), span_of(slots), span_of(rows), span_of(marks), marks.shape(1)));
  });
}

}  // namespace lattices
