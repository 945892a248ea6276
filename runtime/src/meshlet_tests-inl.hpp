// The frustum test and the cone test, with a meshlet in each lane, whatever its joints.
//
// It is included inside a namespace that says what a lane is: by meshlets_plain.cpp for one float, and by
// meshlets_simd.cpp for each instruction set. In every test a NaN or an infinity reaches the last comparison, and fails
// it. Below, u is 2^-24, the most that one operation errs by, and kRounding is 16 u.

inline constexpr float kUnderflow = 0x1p-120F;  // More than a sum of squares can lose to it.

BOUNDSMITH_LANES Vectors crosses(const Vectors& a, const Vectors& b) {
  return {MulSub(a.y, b.z, a.z * b.y), MulSub(a.z, b.x, a.x * b.z), MulSub(a.x, b.y, a.y * b.x)};
}

// The combination of three vectors with the weights in `w`.
BOUNDSMITH_LANES Vectors combine(const Vectors& a, const Vectors& b, const Vectors& c, const Vectors& w) {
  return {dots({a.x, b.x, c.x}, w), dots({a.y, b.y, c.y}, w), dots({a.z, b.z, c.z}, w)};
}

// The affine map from a meshlet's own space to the world. F is its linear part.
struct Frames {
  Vectors x, y, z;  // The columns of F.
  Vectors origin;
};

// In the meshlet's own space.
struct Shapes {
  Vectors center;
  Floats radius;
  Vectors axis;
  Floats sine;
};

// How far the meshlet may be from where its frame puts its shape. All zero for a clip's row.
struct Strays {
  Floats pull;         // For a vertex, in world space.
  Floats twist;        // For a face's unit tangents, in world space.
  Floats morph_twist;  // For the same, in the meshlet's own space.
};

// What both tests need to know of a frame.
struct Stretches {
  Floats most, most_squared;  // At least F's largest singular value, but for 7 u.
  Floats determinant;         // It errs by under 16 u of most^3.
};

// By Gershgorin no eigenvalue of F^T F exceeds its largest absolute row sum. The longest column would be too small
// under shear.
BOUNDSMITH_LANES Stretches stretches_of(const Frames& f) {
  const Floats xy = Abs(dots(f.x, f.y)), yz = Abs(dots(f.y, f.z)), zx = Abs(dots(f.z, f.x));
  const Floats x = dots(f.x, f.x) + xy + zx, y = dots(f.y, f.y) + xy + yz, z = dots(f.z, f.z) + yz + zx;
  // A dot product that overflows both ways is NaN, which Max may drop. Zero times the sum brings it back.
  const Floats squared = Max(Max(x, y), z) + MulAdd(all(0), x + y + z, all(kUnderflow));
  return {Sqrt(squared), squared, dots(f.x, crosses(f.y, f.z))};
}

// Every vertex is within `margin` of where the frame puts the shape's ball.
struct Ellipsoids {
  Vectors center;
  Floats margin;  // The pull, and the rounding of the centre, of the radius and of a distance from a plane.
};

BOUNDSMITH_LANES Ellipsoids place(const Frames& f, const Stretches& stretch, const Shapes& shape, Floats pull) {
  const Vectors moved = combine(f.x, f.y, f.z, shape.center);
  const Floats size = MulAdd(stretch.most, magnitudes(shape.center) + shape.radius, magnitudes(f.origin) + pull);
  return {{moved.x + f.origin.x, moved.y + f.origin.y, moved.z + f.origin.z}, MulAdd(all(2 * kRounding), size, pull)};
}

BOUNDSMITH_LANES Mask outside_planes(const PlaneSet& planes, const Frames& f, const Stretches& stretch, Floats radius,
                                     const Ellipsoids& placed) {
  Floats least = all(kInfinity);
  for (uint32_t p = 0; p < planes.count; ++p) least = Min(least, distances(planes, p, placed.center));
  Mask outside = MulAdd(stretch.most, radius, placed.margin) + least < all(0);

  // That took the sphere around the ellipsoid, which is loose only under an uneven scale. Along a unit normal n the
  // ellipsoid itself extends by |F^T n| times the radius.
  const Mask uneven = stretch.most * stretch.most_squared > all(1.5F) * Abs(stretch.determinant);
  if (!any(uneven)) return outside;
  for (uint32_t p = 0; p < planes.count; ++p) {
    const Vectors normal = all(Vec3{planes.x[p], planes.y[p], planes.z[p]});
    const Vectors moved = {dots(f.x, normal), dots(f.y, normal), dots(f.z, normal)};
    const Floats extent = MulAdd(Sqrt(dots(moved, moved) + all(kUnderflow)), radius, placed.margin);
    outside = Or(outside, And(uneven, distances(planes, p, placed.center) + extent < all(0)));
  }
  return outside;
}

// The test is made in the meshlet's own space, which is exact under any scale or shear. There, let d lead from the eye
// to the centre, at an angle phi to the cone's axis, and let A be the cone's angle. A normal is within A + asin(tilt)
// of the axis, and the ray to a vertex within asin(radius / |d|) of d. Since sin(asin a + asin b) <= a + b, the two are
// less than a right angle apart if |d| cos(phi + A) > radius + tilt |d|.
BOUNDSMITH_LANES Mask face_away(const MeshletBatch& batch, const Frames& f, const Stretches& stretch,
                                const Shapes& shape, const Strays& strays, const Ellipsoids& placed) {
  // Below these, products underflow.
  constexpr float kLeastDeterminant = 0x1p-72F, kLeastMargin = 0x1p-50F;

  const Floats w = all(batch.eye.w);
  const Vectors ray = {MulSub(placed.center.x, w, all(batch.eye.x)), MulSub(placed.center.y, w, all(batch.eye.y)),
                       MulSub(placed.center.z, w, all(batch.eye.z))};
  // Cramer's rule. A mirroring frame turns every normal round, so the determinant's sign is left out.
  const Floats per_volume = all(1) / Abs(stretch.determinant);
  const Vectors d = {dots(crosses(f.y, f.z), ray) * per_volume, dots(crosses(f.z, f.x), ray) * per_volume,
                     dots(crosses(f.x, f.y), ray) * per_volume};
  const Floats squared = dots(d, d);
  const Floats along = all(batch.winding) * dots(d, shape.axis);
  const Floats across_squared = MulSub(squared, all(1 + 2 * kRounding), along * along);

  // F^-1 lengthens nothing by more than this, since the determinant is the product of the singular values.
  const Floats shrink = stretch.most_squared * per_volume;
  // Cramer's rule errs by under 64 u of |d|, times shrink * most. Near a singular frame that alone fails the test.
  const Floats tilt = MulAdd(shrink, MulAdd(all(4 * kRounding), stretch.most, strays.twist), strays.morph_twist);
  const Floats radius = MulAdd(shrink, placed.margin, shape.radius) * w;

  // |d| cos(phi + A) = along cos A - across sin A, and the last term is compared squared.
  const Floats cosine = Sqrt((all(1) - shape.sine) * (all(1) + shape.sine));
  const Floats margin = MulSub(along, cosine, MulAdd(tilt, Sqrt(squared), radius));
  const Mask in_range = And(Abs(stretch.determinant) > all(kLeastDeterminant), margin > all(kLeastMargin));
  return And(in_range, margin * margin > shape.sine * shape.sine * across_squared);
}

BOUNDSMITH_LANES Mask are_culled(const MeshletBatch& batch, const Frames& f, const Stretches& stretch,
                                 const Shapes& shape, const Strays& strays) {
  const Ellipsoids placed = place(f, stretch, shape, strays.pull);
  const Mask outside = outside_planes(batch.planes, f, stretch, shape.radius, placed);
  return batch.winding == 0 ? outside : Or(outside, face_away(batch, f, stretch, shape, strays, placed));
}

// Appends those of `count` meshlets from `first` that are not culled. It writes nothing from `room_end` on.
BOUNDSMITH_LANES uint32_t* append_visible(uint32_t first, uint32_t count, Mask culled, uint32_t* visible,
                                          const uint32_t* room_end) {
  const Mask keep = And(Not(culled), first_lanes(count));
  if (room_end - visible >= kLanes) return visible + append_indices(first, keep, visible);
  uint32_t indices[kLanes];
  return std::copy_n(indices, append_indices(first, keep, indices), visible);
}
