#include "import/fbx/keys.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

namespace cooker::fbx {
namespace {

// The bits of KeyAttrFlags.
constexpr int64_t kConstantKey = 0x2;
constexpr int64_t kCubicKey = 0x8;
constexpr int64_t kConstantTakesNext = 0x100;
constexpr int64_t kTcbTangents = 0x200;
constexpr int64_t kGivenTangents = 0x400;
constexpr int64_t kFlatBesideEqualKey = 0x1000;
constexpr int64_t kTimeIndependent = 0x2000;
constexpr int64_t kNoOvershoot = 0x4000;
constexpr int64_t kWeightedOut = 0x1000000;
constexpr int64_t kWeightedNextIn = 0x2000000;

// What a run of keys shares. `data` is the slope out of a key, the slope into the next, both of their weights packed
// in one word, and their velocities, which tools have already worked into the rest. For automatic tangents the slopes'
// places hold a bias, and for TCB the first three are tension, continuity and bias.
struct KeyAttributes {
  int64_t flags = 0;
  std::array<float, 4> data{};
};

std::vector<float> read_attribute_data(const Document& document, const Object& curve, std::string_view place,
                                       Budget& budget) {
  const Record& record = curve.record["KeyAttrDataFloat"];
  // From 7.2 on, the text form gives each float's bits as an integer.
  const bool as_bits = !document.file.binary && document.file.version >= 7200 && !record.values.empty() &&
                       record.values[0].bytes.find('.') == std::string_view::npos;
  if (!as_bits) return read_array<float>(record, place, budget);
  std::vector<float> data;
  for (const int64_t bits : read_array<int64_t>(record, place, budget))
    data.push_back(std::bit_cast<float>(static_cast<uint32_t>(bits)));
  return data;
}

std::vector<KeyAttributes> read_attributes(const Document& document, const Object& curve, std::string_view place,
                                           size_t key_count, Budget& budget) {
  const std::vector<int64_t> flags = read_array<int64_t>(curve.record["KeyAttrFlags"], place, budget);
  if (flags.empty()) return std::vector<KeyAttributes>(key_count);
  const std::vector<int64_t> runs = read_array<int64_t>(curve.record["KeyAttrRefCount"], place, budget);
  const std::vector<float> data = read_attribute_data(document, curve, place, budget);
  if (runs.size() != flags.size() || data.size() != 4 * flags.size())
    fail("{}: the arrays of its keys' attributes differ in length", place);
  std::vector<KeyAttributes> attributes;
  for (size_t run = 0; run < runs.size(); ++run) {
    const size_t count = std::min<uint64_t>(std::max<int64_t>(runs[run], 0), key_count - attributes.size());
    attributes.insert(attributes.end(), count,
                      {flags[run], {data[4 * run], data[4 * run + 1], data[4 * run + 2], data[4 * run + 3]}});
  }
  if (attributes.size() < key_count) fail("{}: {} of its {} keys have attributes", place, attributes.size(), key_count);
  return attributes;
}

// The straight way between two neighbouring keys.
struct Secant {
  double duration = 0;
  double slope = 0;
};

std::optional<Secant> secant_after(const std::vector<Key>& keys, size_t k) {
  if (k + 1 >= keys.size() || keys[k + 1].time == keys[k].time) return std::nullopt;
  const double duration = keys[k + 1].time - keys[k].time;
  return Secant{duration, (keys[k + 1].value - keys[k].value) / duration};
}

// Kochanek and Bartels' tangents. At an end of the curve the one secant counts in full.
void set_tcb_slopes(Key& key, const KeyAttributes& given, std::optional<Secant> before, std::optional<Secant> after) {
  const double tension = given.data[0], continuity = given.data[1], bias = given.data[2];
  const double share = (1 - tension) / (before && after ? 2 : 1);
  const double past = share * (1 + bias) * before.value_or(Secant()).slope;
  const double future = share * (1 - bias) * after.value_or(Secant()).slope;
  key.in.slope = past + future + continuity * (future - past);
  key.out.slope = past + future - continuity * (future - past);
}

// MotionBuilder steepens a tangent by this much once its bias passes 500%.
double steepening(double bias) {
  const double excess = std::max(std::abs(bias) - 5, 0.0);
  return 40 * excess * excess;
}

// `bias` leans the tangent towards the secant after the key (at 1) or before it (at -1).
double automatic_slope(const Key& key, int64_t flags, double bias, std::optional<Secant> before,
                       std::optional<Secant> after) {
  const auto is_level = [](std::optional<Secant> secant) { return secant && secant->slope == 0; };
  if ((flags & kFlatBesideEqualKey) != 0 && (is_level(before) || is_level(after))) return 0;
  const bool leans = (flags & kTimeIndependent) == 0;
  if (!before || !after) {
    if ((flags & kNoOvershoot) != 0) return 0;
    return before.value_or(after.value_or(Secant())).slope + (leans ? std::copysign(steepening(bias), bias) : 0);
  }

  // The slope from neighbour to neighbour. Averaged with that of the parabola through all three, it is the secants'
  // mean.
  double slope =
      (before->slope * before->duration + after->slope * after->duration) / (before->duration + after->duration);
  if (leans) {
    slope = (before->slope + after->slope) / 2;
    const double pull = (bias > 0 ? after : before)->slope - slope;
    slope += std::abs(bias) * pull + std::copysign(steepening(bias), std::abs(pull) > 1e-5 ? pull : bias);
  }
  if ((flags & kNoOvershoot) != 0) {  // Neither handle may pass the value of the key that it points at.
    for (const auto& [secant, weight] : {std::pair(*before, key.in.weight), std::pair(*after, key.out.weight)}) {
      const double steepest = weight > 0 ? secant.slope / weight : 0;
      slope = std::clamp(slope, std::min(steepest, 0.0), std::max(steepest, 0.0));
    }
  }
  return slope;
}

// Sets what the attributes of key k say outright: its mode, its way out, and the next key's way in.
void apply_attributes(std::vector<Key>& keys, size_t k, const KeyAttributes& given) {
  Key& key = keys[k];
  Tangent next_in;
  if ((given.flags & kConstantKey) != 0) {
    key.mode = (given.flags & kConstantTakesNext) != 0 ? Key::Mode::kHoldNext : Key::Mode::kHold;
  } else if ((given.flags & kCubicKey) == 0) {
    key.out.slope = next_in.slope = secant_after(keys, k).value_or(Secant()).slope;
  } else {
    key.mode = Key::Mode::kCubic;
    if ((given.flags & kTcbTangents) == 0) {
      key.out.slope = given.data[0];
      next_in.slope = given.data[1];
      // Ten-thousandths. A handle that passed the other key would make time run backwards.
      const auto packed = std::bit_cast<uint32_t>(given.data[2]);
      if ((given.flags & kWeightedOut) != 0) key.out.weight = std::min((packed & 0xFFFF) / 1e4, 1.0);
      if ((given.flags & kWeightedNextIn) != 0) next_in.weight = std::min((packed >> 16) / 1e4, 1.0);
    }
  }
  if (k + 1 < keys.size()) keys[k + 1].in = next_in;
}

void work_out_slopes(std::vector<Key>& keys, size_t k, const KeyAttributes& given) {
  Key& key = keys[k];
  const std::optional<Secant> before = k == 0 ? std::nullopt : secant_after(keys, k - 1), after = secant_after(keys, k);
  if ((given.flags & kTcbTangents) != 0) {
    set_tcb_slopes(key, given, before, after);
  } else if ((given.flags & kGivenTangents) == 0) {
    // The slopes' places hold percentages, that of the way in with the opposite sign.
    const double bias_in = -key.in.slope / 100, bias_out = key.out.slope / 100;
    key.estimated = (given.flags & kTimeIndependent) == 0 && steepening(bias_in) + steepening(bias_out) > 0;
    key.in.slope = automatic_slope(key, given.flags, before ? bias_in : bias_out, before, after);
    key.out.slope = automatic_slope(key, given.flags, after ? bias_out : bias_in, before, after);
  }
}

}  // namespace

std::vector<Key> read_keys(const Document& document, const Object& curve, const Window& window, Budget& budget) {
  const std::string place = curve.place();
  const std::vector<int64_t> ticks = read_array<int64_t>(curve.record["KeyTime"], place, budget);
  const std::vector<float> values = read_array<float>(curve.record["KeyValueFloat"], place, budget);
  if (ticks.size() != values.size()) fail("{}: it has {} times and {} values", place, ticks.size(), values.size());
  check_limit(place, ticks.size(), budget.limits.keys, "keys");
  budget.spend(place, 16 * ticks.size());
  const std::vector<KeyAttributes> attributes = read_attributes(document, curve, place, ticks.size(), budget);

  std::vector<Key> keys(ticks.size());
  for (size_t k = 0; k < keys.size(); ++k) {
    if (k > 0 && ticks[k] < ticks[k - 1]) fail("{}, key {}: time goes backwards", place, k);
    if (!std::isfinite(values[k])) fail("{}, key {}: its value is not a finite number", place, k);
    keys[k] = {.time = window.seconds(ticks[k]), .value = values[k]};
  }
  for (size_t k = 0; k < keys.size(); ++k) {
    apply_attributes(keys, k, attributes[k]);
    if (keys[k].mode == Key::Mode::kCubic) work_out_slopes(keys, k, attributes[k]);
    if (!std::isfinite(keys[k].in.slope + keys[k].out.slope))
      fail("{}, key {}: its tangent is not a finite number", place, k);
  }
  return keys;
}

}  // namespace cooker::fbx
