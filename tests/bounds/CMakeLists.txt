boundsmith_test(
  bounds
  SOURCES guarantee_test.cpp options_test.cpp property_test.cpp scale_test.cpp ../meshlets/kernels_test.cpp
          ../meshlets/meshlets_test.cpp ../scene/scene_test.cpp ../verify/verify_test.cpp
  LIBRARIES hwy::hwy TBB::tbb)

# Each inequality of the proofs on its own, where no refining can hide a bound that is too small.
boundsmith_test(
  proofs
  SOURCES box_kernel_test.cpp channel_error_test.cpp cone_kernel_test.cpp faces_test.cpp pads_test.cpp paper_sweeps_test.cpp
          skinning_kernel_test.cpp
          ../motion/block_motion_test.cpp ../motion/bounded_affine_test.cpp ../motion/curve_lanes_test.cpp
          ../motion/curves_test.cpp ../motion/envelope_test.cpp ../motion/random_motion.cpp
          ../any_pose/gauge_test.cpp ../any_pose/live_bound_test.cpp
  LIBRARIES hwy::hwy)
