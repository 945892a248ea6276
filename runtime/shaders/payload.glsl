// What meshlets.task hands to meshlets.mesh.
const uint BSM_GROUP_SIZE = 32;

struct Survivors {
  uint instance;
  uint meshlets[BSM_GROUP_SIZE];
};

taskPayloadSharedEXT Survivors survivors;
