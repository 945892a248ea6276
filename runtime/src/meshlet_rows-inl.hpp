// Culls meshlets that each follow their principal joint: by a clip's row, or in any pose without a live bound.
// It is included after meshlet_tests-inl.hpp.

BOUNDSMITH_LANES Frames gather_matrices(const Palette& palette, const Meshlet* meshlets) {
  const size_t stride = floats_per_matrix(palette.layout);
  const auto at = [&](size_t offset) {
    return [=, floats = palette.floats](uint32_t k) { return floats + meshlets[k].joint * stride + offset; };
  };
  const Quads a = gather(at(0)), b = gather(at(4)), c = gather(at(8));
  if (palette.layout == MatrixLayout::kRows3x4)
    return {{a.x, b.x, c.x}, {a.y, b.y, c.y}, {a.z, b.z, c.z}, {a.w, b.w, c.w}};
  if (palette.layout == MatrixLayout::kColumns4x3)
    return {{a.x, a.y, a.z}, {a.w, b.x, b.y}, {b.z, b.w, c.x}, {c.y, c.z, c.w}};
  const Quads d = gather(at(12));
  return {{a.x, a.y, a.z}, {b.x, b.y, b.z}, {c.x, c.y, c.z}, {d.x, d.y, d.z}};
}

// Each array has an entry for every lane.
BOUNDSMITH_LANES Mask cull_row_lanes(const MeshletBatch& batch, const Meshlet* meshlets, const MeshletBound* bounds,
                                     Floats pull) {
  const Frames frames = gather_matrices(batch.palette, meshlets);
  const Quads sphere = gather([&](uint32_t k) { return &meshlets[k].center.x; });
  const Quads axis = gather([&](uint32_t k) { return &meshlets[k].cone_axis.x; });
  const Shapes shapes = {
      {sphere.x, sphere.y, sphere.z}, sphere.w * load_factors(bounds), {axis.x, axis.y, axis.z}, load_sines(bounds)};
  return are_culled(batch, frames, stretches_of(frames), shapes, {pull, all(0), all(0)});
}

inline uint32_t* cull_by_row(const MeshletBatch& batch, uint32_t first, uint32_t end, uint32_t* visible) {
  const Mesh& mesh = batch.mesh;
  const uint32_t* room_end = visible + (end - first);
  const std::span<const MeshletBound> row = batch.bounds.empty() ? mesh.any_pose_bounds : batch.bounds;
  std::optional<Influences> influences;
  if (batch.bounds.empty()) influences.emplace(mesh, batch.palette);
  for (uint32_t i = first; i < end; i += kLanes) {
    const uint32_t count = std::min(kLanes, end - i);
    Floats pull = all(0);
    if (influences) {
      float pulls[kLanes] = {};
      for (uint32_t k = 0; k < count; ++k) pulls[k] = influences->pull(i + k);
      pull = load_floats(pulls);
    }
    // Spare lanes may read on into meshlets beyond the range, but not beyond the mesh.
    const Meshlet* meshlets = &mesh.meshlets[i];
    const MeshletBound* bounds = &row[i];
    Uninitialised<Meshlet, kLanes> last_meshlets;
    Uninitialised<MeshletBound, kLanes> last_bounds;
    if (mesh.meshlets.size() - i < kLanes) {
      meshlets = last_meshlets.fill_from(meshlets, count);
      bounds = last_bounds.fill_from(bounds, count);
    }
    visible = append_visible(i, count, cull_row_lanes(batch, meshlets, bounds, pull), visible, room_end);
  }
  return visible;
}
