// Three-dimensional vectors with one in each lane. It is included inside a namespace that has Floats, `all`, Abs and
// MulAdd.

struct Vectors {
  Floats x, y, z;
};

BOUNDSMITH_LANES Vectors all(const Vec3& v) { return {all(v.x), all(v.y), all(v.z)}; }
BOUNDSMITH_LANES Floats magnitudes(const Vectors& v) { return Abs(v.x) + Abs(v.y) + Abs(v.z); }

BOUNDSMITH_LANES Floats dots(const Vectors& a, const Vectors& b) {
  return MulAdd(a.x, b.x, MulAdd(a.y, b.y, a.z * b.z));
}

BOUNDSMITH_LANES Floats distances(const PlaneSet& planes, uint32_t p, const Vectors& point) {
  const Floats last = MulAdd(all(planes.z[p]), point.z, all(planes.offset[p]));
  return MulAdd(all(planes.x[p]), point.x, MulAdd(all(planes.y[p]), point.y, last));
}
