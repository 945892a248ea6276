// The Boundsmith runtime: loads cooked bounds, culls and sorts.
//
// Nothing here allocates, throws or keeps state. The caller owns every buffer, and any call may run on any thread.
// Arithmetic rounds outward, and a NaN or an infinity in what is tested means visible.
#pragma once

#include <boundsmith/asset.hpp>
#include <boundsmith/bounds.hpp>
#include <boundsmith/cull.hpp>
#include <boundsmith/frustum.hpp>
#include <boundsmith/geometry.hpp>
#include <boundsmith/sort.hpp>
