// Between the C interface's types and the C++ ones. Each C struct that is cast has the members of its twin, in order.
#pragma once

#include "strict_float.hpp"

#include <bit>
#include <span>

#include <boundsmith/boundsmith.h>
#include <boundsmith/boundsmith.hpp>

namespace boundsmith::detail {

inline Asset view_of(const bsm_asset* asset) { return std::bit_cast<Asset>(*asset); }

template <typename T>
uint32_t count_of(std::span<const T> array) {
  return static_cast<uint32_t>(array.size());
}

template <typename C, typename T>
const C* to_c(std::span<const T> array) {
  static_assert(sizeof(C) == sizeof(T));
  return reinterpret_cast<const C*>(array.data());
}

template <typename T, typename C>
std::span<const T> to_span(const C* items, size_t count) {
  static_assert(sizeof(C) == sizeof(T));
  return {reinterpret_cast<const T*>(items), count};
}

}  // namespace boundsmith::detail
