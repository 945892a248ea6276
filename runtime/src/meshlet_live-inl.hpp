// Bounds meshlets from the live palette, in any pose. cooker/bounds/any_pose/live_meshlet.cpp has the proof.
// It is included after meshlet_rows-inl.hpp.
//
// A meshlet has few terms, and not as many as its neighbour, so this works on one meshlet at a time, with a matrix row
// in a Quad. Only the tests have a meshlet in each lane.

// An affine matrix, by rows.
struct Rows {
  Quad x, y, z;
};

struct PosedJoint {
  Rows matrix;
  float stretch_squared;  // As in `stretches_of`, and so never zero.
};

// Gershgorin's row sums are in the first three parts of a Quad.
BOUNDSMITH_LANES float stretch_squared_of(const Rows& m) {
  constexpr float kLinearPart[4] = {1, 1, 1, 0};
  const Quad x = m.x * load_quad(kLinearPart), y = m.y * load_quad(kLinearPart), z = m.z * load_quad(kLinearPart);
  const Quad squares = MulAdd(x, x, MulAdd(y, y, z * z));
  const Quad neighbours = Abs(MulAdd(x, rotate_one(x), MulAdd(y, rotate_one(y), z * rotate_one(z))));  // xy, yz, 0, 0
  const Quad opposites = Abs(MulAdd(x, rotate_two(x), MulAdd(y, rotate_two(y), z * rotate_two(z))));   // xz, 0, zx, 0
  const Quad other_neighbours = rotate_one(rotate_two(neighbours));                                    // 0, xy, yz, 0
  return largest_part(squares + neighbours + opposites + other_neighbours) + kUnderflow;
}

// Applies the palette to live joints. It takes one origin off all of them, so that a character far from the world's
// origin has links as precise as one near it.
class JointPoser {
 public:
  JointPoser(const Palette& palette, const LiveJoint& first)
      : floats_(palette.floats),
        matrix_stride_(floats_per_matrix(palette.layout)),
        row_stride_(palette.layout == MatrixLayout::kRows3x4 ? 4 : 1),
        column_stride_(palette.layout == MatrixLayout::kRows3x4 ? 1 : matrix_stride_ / 4),
        origin_(matrix_at(palette, first.joint).origin),
        largest_(splat(0)) {}

  BOUNDSMITH_LANES PosedJoint pose(const LiveJoint& joint) {
    const float* matrix = floats_ + joint.joint * matrix_stride_;
    const Rows rows = {pose_row(matrix, origin_.x, joint), pose_row(matrix + row_stride_, origin_.y, joint),
                       pose_row(matrix + 2 * row_stride_, origin_.z, joint)};
    return {rows, stretch_squared_of(rows)};
  }

  const Vec3& origin() const { return origin_; }

  /// The largest entry of all that were posed, which their rounding is in proportion to. The constant covers underflow.
  BOUNDSMITH_LANES float largest_entry() const { return largest_part(largest_) + 0x1p-36F; }

 private:
  BOUNDSMITH_LANES Quad pose_row(const float* row, float origin, const LiveJoint& joint) {
    constexpr float kLastRow[4] = {0, 0, 0, 1};
    Quad sum = splat(row[3 * column_stride_] - origin) * load_quad(kLastRow);
    for (size_t k = 0; k < 3; ++k) sum = MulAdd(splat(row[k * column_stride_]), load_quad(&joint.rows[k].x), sum);
    largest_ = Max(largest_, Abs(sum));
    return sum;
  }

  const float* floats_;
  size_t matrix_stride_, row_stride_, column_stride_;
  Vec3 origin_;
  Quad largest_;
};

// A link, and the dot products of its columns in the order of a form's coefficients.
struct PosedLink {
  Rows difference;
  Quad squares;           // xx, yy, zz, tt
  Quad neighbours;        // xy, yz, zt, tx
  Quad opposites;         // 0, 0, xz, yt
  float stretch_squared;  // The larger of its two joints'.
};

BOUNDSMITH_LANES PosedLink pose_link(const PosedJoint& from, const PosedJoint& to) {
  constexpr float kUpperHalf[4] = {0, 0, 1, 1};
  const Quad x = to.matrix.x - from.matrix.x, y = to.matrix.y - from.matrix.y, z = to.matrix.z - from.matrix.z;
  return {{x, y, z},
          MulAdd(x, x, MulAdd(y, y, z * z)),
          MulAdd(x, rotate_one(x), MulAdd(y, rotate_one(y), z * rotate_one(z))),
          MulAdd(x, rotate_two(x), MulAdd(y, rotate_two(y), z * rotate_two(z))) * load_quad(kUpperHalf),
          larger(from.stretch_squared, to.stretch_squared)};
}

// The four parts of the result add up to the form's value.
BOUNDSMITH_LANES Quad measure(const float (&form)[10], const PosedLink& link) {
  return MulAdd(link.squares, load_quad(form),
                MulAdd(link.neighbours, load_quad(form + 4), link.opposites * load_quad(form + 6)));
}

// What a meshlet's terms add up to.
struct TermSums {
  float frame[3][4];  // By rows.
  float squares[4];   // Two halves of twist squared, then two of pull squared.
};

// `link_at` gives the PosedLink for an index into the mesh's links. Returns the largest stretch_squared of any of them.
template <typename LinkAt>
BOUNDSMITH_LANES float sum_terms(Rows frame, std::span<const LiveTerm> terms, LinkAt link_at, TermSums& sums) {
  Quad twist = splat(0), pull = splat(0);
  float stretch_squared = 0;
  for (const LiveTerm& term : terms) {
    const PosedLink& link = link_at(term.link);
    const Quad weight = splat(term.weight);
    frame = {MulAdd(weight, link.difference.x, frame.x), MulAdd(weight, link.difference.y, frame.y),
             MulAdd(weight, link.difference.z, frame.z)};
    twist = twist + measure(term.twist, link);
    pull = pull + measure(term.pull, link);
    stretch_squared = larger(link.stretch_squared, stretch_squared);
  }
  store_quad(frame.x, sums.frame[0]);
  store_quad(frame.y, sums.frame[1]);
  store_quad(frame.z, sums.frame[2]);
  store_quad(fold_halves(twist, pull), sums.squares);
  return stretch_squared;
}

// What all meshlets of a batch share.
struct LiveScale {
  Vec3 origin;
  float largest_entry;
  float weight_excess;
};

struct LiveLanes {
  Frames frames;
  Stretches stretch;
  Shapes shapes;
  Strays strays;
};

// Each array has an entry for every lane.
BOUNDSMITH_LANES LiveLanes load_live_lanes(const LiveMeshlet* meshlets, const TermSums* sums, Floats joints_squared,
                                           const LiveScale& scale, bool has_morphs) {
  const Quads x = gather([&](uint32_t k) { return sums[k].frame[0]; });
  const Quads y = gather([&](uint32_t k) { return sums[k].frame[1]; });
  const Quads z = gather([&](uint32_t k) { return sums[k].frame[2]; });
  const Vectors origin = {x.w + all(scale.origin.x), y.w + all(scale.origin.y), z.w + all(scale.origin.z)};
  const Frames frames = {{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}, origin};
  const Stretches stretch = stretches_of(frames);

  const Quads sphere = gather([&](uint32_t k) { return &meshlets[k].center.x; });
  const Quads cone = gather([&](uint32_t k) { return &meshlets[k].cone_axis.x; });
  const Quads squares = gather([&](uint32_t k) { return sums[k].squares; });
  const auto [rim_share, core_depth, pull_rounding, twist_rounding] =
      gather([&](uint32_t k) { return &meshlets[k].rim_share; });
  const Floats morph_twist = has_morphs ? gather([&](uint32_t k) { return &meshlets[k].morph_twist; }).x : all(0);
  const Floats largest = all(scale.largest_entry), excess = all(scale.weight_excess);

  const Floats twist = excess * MulAdd(twist_rounding, largest, Sqrt(squares.x + squares.y));
  const Floats most = Sqrt(Max(joints_squared, stretch.most_squared));
  const Floats full_pull = Sqrt(squares.z + squares.w) * all(1 + kRounding);
  // Where `full_pull` is NaN so are both of these, so Max cannot drop it.
  const Floats beyond_radius = Max(rim_share * full_pull, full_pull - most * core_depth);
  const Floats pull = excess * MulAdd(pull_rounding, largest, beyond_radius);

  // The radius of a meshlet with terms is no ball in F's space, so it joins the pull.
  const Mask has_terms = joints_squared > all(0);
  const Shapes shapes = {
      {sphere.x, sphere.y, sphere.z}, IfThenElse(has_terms, all(0), sphere.w), {cone.x, cone.y, cone.z}, cone.w};
  return {frames, stretch, shapes, {IfThenElse(has_terms, MulAdd(most, sphere.w, pull), pull), twist, morph_twist}};
}

// Culls the meshlets from `first` to `end`, which are all in `live`. `previous` is the batch before that one.
inline uint32_t* cull_live_batch(const MeshletBatch& batch, const LiveBatch& previous, const LiveBatch& live,
                                 uint32_t first, uint32_t end, uint32_t* visible) {
  const Mesh& mesh = batch.mesh;
  const uint32_t* room_end = visible + (end - first);
  JointPoser poser(batch.palette, mesh.live_joints[previous.joint_end]);
  Uninitialised<PosedJoint, LiveBatch::kMostJoints> joint_room;
  Uninitialised<PosedLink, LiveBatch::kMostLinks> link_room;
  PosedJoint* joints = joint_room.items;
  PosedLink* links = link_room.items;
  const uint32_t first_joint = previous.joint_end, first_link = previous.link_end;
  for (uint32_t j = first_joint; j < live.joint_end; ++j) joints[j - first_joint] = poser.pose(mesh.live_joints[j]);
  for (uint32_t l = first_link; l < live.link_end; ++l) {
    const LiveLink& link = mesh.live_links[l];
    links[l - first_link] = pose_link(joints[link.from - first_joint], joints[link.to - first_joint]);
  }
  const auto link_at = [&](uint32_t l) -> const PosedLink& { return links[l - first_link]; };

  const std::span<const float> weights = usable_weights(mesh, batch.palette);
  const LiveScale scale = {poser.origin(), poser.largest_entry(), weights.empty() ? 1 : weight_excess(mesh, weights)};
  for (uint32_t i = first; i < end; i += kLanes) {
    const uint32_t count = std::min(kLanes, end - i);
    const LiveMeshlet* meshlets = &mesh.live_meshlets[i];
    TermSums sums[kLanes];
    float joints_squared[kLanes] = {};
    for (uint32_t k = 0; k < count; ++k) {
      const LiveMeshlet& meshlet = meshlets[k];
      joints_squared[k] = sum_terms(joints[meshlet.joint - first_joint].matrix,
                                    mesh.live_terms.subspan(meshlet.first_term, meshlet.term_count), link_at, sums[k]);
    }
    for (uint32_t k = count; k < kLanes; ++k) sums[k] = sums[count - 1];

    // Spare lanes may read on into meshlets beyond the range, but not beyond the mesh. Morphing needs copies too.
    Uninitialised<LiveMeshlet, kLanes> copies;
    if (!weights.empty() || mesh.live_meshlets.size() - i < kLanes) meshlets = copies.fill_from(meshlets, count);
    if (!weights.empty()) {
      for (uint32_t k = 0; k < count; ++k) copies.items[k] = morphed_meshlet(mesh, i + k, weights);
    }

    const LiveLanes lanes =
        load_live_lanes(meshlets, sums, load_floats(joints_squared), scale, mesh.morph_target_count > 0);
    visible = append_visible(i, count, are_culled(batch, lanes.frames, lanes.stretch, lanes.shapes, lanes.strays),
                             visible, room_end);
  }
  return visible;
}

inline uint32_t* cull_live(const MeshletBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  LiveBatch previous;
  for (const LiveBatch& live : array_field<LiveBatch>(batch.mesh, mesh_field::kLiveBatches)) {
    const uint32_t from = std::max(first, previous.meshlet_end), to = std::min(end, live.meshlet_end);
    if (from < to) visible = cull_live_batch(batch, previous, live, from, to, visible);
    previous = live;
  }
  return visible;
}

inline uint32_t cull_lanes(const MeshletBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  const auto cull = batch.bounds.empty() && !batch.mesh.live_meshlets.empty() ? cull_live : cull_by_row;
  return static_cast<uint32_t>(cull(batch, first, end, visible) - visible);
}
