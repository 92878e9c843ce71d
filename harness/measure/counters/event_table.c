// Names and codes are libpfm4's, and the presets' meanings are from PAPI's papi_events.csv. What an
// event leaves out is from the event lists of Intel, Arm and Linux's perf.
//
// A miss is a line brought into that level, for a load, a store or a prefetch, and a dTLB miss is a
// page walk for data. An event that counts anything else has a `stand_in`.
#include "harness/measure/counters/event_table.h"

#define OTHERWISE(...)                                                                             \
  .otherwise = &(const struct recipe) {                                                            \
    __VA_ARGS__                                                                                    \
  }

// Intel

static const struct recipe intel_l1d = {{{"L1D:REPLACEMENT", 0x0151}}, .preset = "PAPI_L1_DCM"};
static const struct recipe lion_cove_l1d = {
    {{"L1D:L0_REPLACEMENT", 0x0151}},
    .stand_in = "fills of the first data cache, which Intel calls L0 on this core"};
#define RETIRED_LOADS(code)                                                                        \
  {                                                                                                \
    {{"MEM_LOAD_UOPS_RETIRED:L1_MISS", code}},                                                     \
        .stand_in = "loads that miss L1; omits stores and all prefetched lines",                   \
        .omits_software_prefetches = true                                                          \
  }
static const struct recipe gracemont_l1d = RETIRED_LOADS(0x08d1);
static const struct recipe crestmont_l1d = RETIRED_LOADS(0x40d1);

// A hypervisor may offer only the architectural events, and this is one of them.
static const char requests_to_last_level[] =
    "requests to the last level, which is L2 itself on chips without an L3";
static const struct recipe last_level_requests = {{{"LONGEST_LAT_CACHE:REFERENCE", 0x4f2e}},
                                                  .stand_in = requests_to_last_level};
static const struct recipe haswell_l2 = {{{"L2_LINES_IN:ALL", 0x07f1}},
                                         .otherwise = &last_level_requests};
static const struct recipe skylake_l2 = {{{"L2_LINES_IN:ALL", 0x1ff1}},
                                         .otherwise = &last_level_requests};
static const struct recipe ice_lake_l2 = {
    {{"L2_LINES_IN:ALL", 0x1ff1}},
    OTHERWISE({{"LONGEST_LAT_CACHE:REFERENCES", 0x4f2e}}, .stand_in = requests_to_last_level)};
static const struct recipe golden_cove_l2 = {{{"L2_LINES_IN:ALL", 0x1f25}},
                                             .otherwise = &last_level_requests};

#define INTEL_LLC(more)                                                                            \
  {                                                                                                \
    {{"LONGEST_LAT_CACHE:MISS", 0x412e}},                                                          \
        .stand_in = "requests that miss the last level; omits lines that the hardware prefetched " \
                    "straight into it" more,                                                       \
        .preset = "PAPI_L3_TCM"                                                                    \
  }
static const struct recipe intel_llc = INTEL_LLC("");
static const struct recipe skylake_llc = INTEL_LLC(", and may miscount (erratum SKL057)");

static const struct recipe intel_dtlb = {
    {{"DTLB_LOAD_MISSES:WALK_COMPLETED", 0x0e08}, {"DTLB_STORE_MISSES:WALK_COMPLETED", 0x0e49}},
    OTHERWISE(.preset = "PAPI_TLB_DM", .stand_in = "page walks begun, abandoned ones included")};
static const struct recipe golden_cove_dtlb = {
    {{"DTLB_LOAD_MISSES:WALK_COMPLETED", 0x0e12}, {"DTLB_STORE_MISSES:WALK_COMPLETED", 0x0e13}}};
static const struct recipe intel_cycles = {{{"CPU_CLK_UNHALTED:THREAD_P", 0x3c}},
                                           .preset = "PAPI_TOT_CYC"};
static const struct recipe intel_instructions = {{{"INST_RETIRED:ANY_P", 0xc0}},
                                                 .preset = "PAPI_TOT_INS"};

// AMD. Its L3 counters belong to no thread, so fills from DRAM stand in.

static const struct recipe zen_l1d = {
    {{"REQUESTS_TO_L2_GROUP1:RD_BLK_L:RD_BLK_X:LS_RD_BLK_C_S:CHANGE_TO_X", 0xe860}},
    .preset = "PAPI_L1_DCM"};
static const struct recipe zen5_l1d = {
    {{"REQUESTS_TO_L2_GROUP1:RD_BLK_L:RD_BLK_X:LS_RD_BLK_C_S", 0xe060}}, .preset = "PAPI_L1_DCM"};
#define ZEN_L2_REQUESTS                                                                            \
  { "CORE_TO_L2_CACHEABLE_REQUEST_ACCESS_STATUS:LS_RD_BLK_C", 0x0864 }
#define L2_PREFETCHERS ":L2_STREAM:L2_NEXT_LINE:L2_UP_DOWN:L2_BURST:L2_STRIDE"
#define L1_PREFETCHERS ":L1_STREAM:L1_STRIDE:L1_REGION"
static const struct recipe zen_l2 = {
    {ZEN_L2_REQUESTS},
    .stand_in = "L1 data requests that miss L2; omits lines that L2 prefetched",
    .preset = "PAPI_L2_DCM"};
static const struct recipe zen4_l2 = {
    {ZEN_L2_REQUESTS,
     {"L2_PREFETCH_HIT_L3" L2_PREFETCHERS L1_PREFETCHERS, 0xff71},
     {"L2_PREFETCH_MISS_L3" L2_PREFETCHERS L1_PREFETCHERS, 0xff72}},
    .otherwise = &zen_l2};
// Event 0x165 counts L2's fills by their source. Its top digit goes in bits 32 to 35.
static const struct recipe zen5_l2 = {{{.code = 0x10000de65}}, .otherwise = &zen_l2};
#define ZEN2_DEMAND_FILLS                                                                          \
  { "DATA_CACHE_REFILLS_FROM_SYSTEM:LS_MABRESP_LCL_DRAM:LS_MABRESP_RMT_DRAM", 0x4843 }
static const struct recipe zen2_llc = {
    {ZEN2_DEMAND_FILLS,
     {"SOFTWARE_PREFETCH_DATA_CACHE_FILLS:LS_MABRESP_LCL_DRAM:LS_MABRESP_RMT_DRAM", 0x4859}},
    .stand_in = "fills of L1 from DRAM; omits lines that the hardware prefetched",
    OTHERWISE({ZEN2_DEMAND_FILLS},
              .stand_in = "demand fills of L1 from DRAM; omits all prefetched lines",
              .omits_software_prefetches = true)};
static const char zen_fills[] = "fills of L1 from DRAM; omits lines that L2 prefetched";
static const struct recipe zen3_llc = {
    {{"ANY_DATA_CACHE_FILLS_FROM_SYSTEM:MEM_IO_LCL:MEM_IO_RMT", 0x4844}}, .stand_in = zen_fills};
#define ZEN4_FILLS                                                                                 \
  { "ANY_DATA_CACHE_FILLS_FROM_SYSTEM:DRAM_IO_NEAR:DRAM_IO_FAR", 0x4844 }
static const struct recipe zen4_l1_fills = {{ZEN4_FILLS}, .stand_in = zen_fills};
static const struct recipe zen4_llc = {
    {ZEN4_FILLS, {"L2_PREFETCH_MISS_L3" L2_PREFETCHERS, 0x1f72}},
    .stand_in = "fills of L1 from DRAM, and L2's prefetches that miss L3",
    .otherwise = &zen4_l1_fills};
static const struct recipe zen5_llc = {
    {{.code = 0x100004865}}, .stand_in = "fills of L2 from DRAM", .otherwise = &zen4_l1_fills};
static const struct recipe zen_dtlb = {
    {{"L1_DTLB_MISS:TLB_RELOAD_4K_L2_MISS:TLB_RELOAD_2M_L2_MISS:TLB_RELOAD_1G_L2_MISS:"
      "TLB_RELOAD_COALESCED_PAGE_MISS",
      0xf045}},
    OTHERWISE(.preset = "PAPI_TLB_DM", .stand_in = "first-level dTLB misses, not page walks")};
static const struct recipe zen_cycles = {{{"CYCLES_NOT_IN_HALT", 0x76}}, .preset = "PAPI_TOT_CYC"};
static const struct recipe zen_instructions = {{{"RETIRED_INSTRUCTIONS", 0xc0}},
                                               .preset = "PAPI_TOT_INS"};

// Arm

#define ARM_L1D(...)                                                                               \
  { {{"L1D_CACHE_REFILL", 0x03}}, .preset = "PAPI_L1_DCM", .stand_in = __VA_ARGS__ }
#define ARM_L2(counts)                                                                             \
  { {{"L2D_CACHE_REFILL", 0x17}}, .stand_in = (counts), .preset = "PAPI_L2_DCM" }
static const struct recipe neoverse_l1d =
    ARM_L1D("refills for loads and stores; omits lines that software or the hardware prefetched",
            .omits_software_prefetches = true);
static const struct recipe neoverse_v3_l1d = {
    {{"L1D_CACHE_REFILL", 0x03}, {"L1D_CACHE_REFILL_PRFM", 0x8146}},
    .stand_in = "refills for loads, stores and software prefetches; omits lines that the hardware "
                "prefetched",
    .otherwise = &neoverse_l1d};
static const struct recipe neoverse_l2 =
    ARM_L2("refills for requests from L1; omits lines prefetched straight into L2");
static const struct recipe neoverse_v1_l2 =
    ARM_L2("refills of L2; omits lines prefetched straight into L2");
static const struct recipe neoverse_v3_l2 = ARM_L2(NULL);
static const char arm_refills[] = "refills, which on many Arm cores omit prefetched lines";
static const struct recipe any_arm_l1d = ARM_L1D(arm_refills), any_arm_l2 = ARM_L2(arm_refills);
static const struct recipe arm_llc = {
    {{"LL_CACHE_MISS_RD", 0x37}},
    .stand_in = "reads that miss what the chip's maker set as the last level",
    OTHERWISE(.preset = "PAPI_L3_DCM",
              .stand_in = "fills from outside the cluster, which may hit the system cache")};
static const struct recipe arm_dtlb = {
    {{"DTLB_WALK", 0x34}},
    OTHERWISE(.preset = "PAPI_TLB_DM",
              .stand_in = "second-level TLB refills, for instructions as well as data")};
static const struct recipe arm_cycles = {{{"CPU_CYCLES", 0x11}}, .preset = "PAPI_TOT_CYC"};
static const struct recipe arm_instructions = {{{"INST_RETIRED", 0x08}}, .preset = "PAPI_TOT_INS"};

// Processors that the table lacks

#define UNCHECKED(name)                                                                            \
  { .preset = (name), .stand_in = "PAPI's definition, unchecked on this CPU" }
static const struct recipe any_l1d = UNCHECKED("PAPI_L1_DCM"), any_l2 = UNCHECKED("PAPI_L2_DCM"),
                           any_llc = UNCHECKED("PAPI_L3_TCM"), any_dtlb = UNCHECKED("PAPI_TLB_DM"),
                           any_cycles = {.preset = "PAPI_TOT_CYC"},
                           any_instructions = {.preset = "PAPI_TOT_INS"}, no_event = {0};

#define INTEL(l1d, l2, llc, dtlb)                                                                  \
  { &(l1d), &(l2), &(llc), &(dtlb), &intel_cycles, &intel_instructions }
#define ATOM(l1d) INTEL(l1d, last_level_requests, intel_llc, intel_dtlb)
#define ZEN(l1d, l2, llc)                                                                          \
  { &(l1d), &(l2), &(llc), &zen_dtlb, &zen_cycles, &zen_instructions }
#define ARM(l1d, l2)                                                                               \
  { &(l1d), &(l2), &arm_llc, &arm_dtlb, &arm_cycles, &arm_instructions }

// The first row that fits is taken. The two kinds of core in a hybrid Intel processor share a model
// number, so the efficiency cores' rows list the hybrids apart, and come first.
// clang-format off
const struct design design_table[] = {
  {"Intel Gracemont efficiency core", "adl_grt", VENDOR_INTEL, 6, {{0xbe}}, ATOM(gracemont_l1d),
   .hybrid_models = {{0x97}, {0x9a}, {0xb7}, {0xba}, {0xbf}}},
  {"Intel Crestmont or Skymont efficiency core", NULL, VENDOR_INTEL, 6, {{0xaf}, {0xb6}},
   ATOM(crestmont_l1d), .hybrid_models = {{0xaa}, {0xac}, {0xb5}, {0xbd}, {0xc5, 0xc6}}},
  {"other Intel efficiency core", NULL, VENDOR_INTEL, 6, {{0xdd}}, ATOM(no_event),
   .hybrid_models = {{0x00, 0xff}}},
  {"Intel Haswell and Broadwell", "hsw", VENDOR_INTEL, 6,
   {{0x3c, 0x3d}, {0x3f}, {0x45, 0x47}, {0x4f}, {0x56}},
   INTEL(intel_l1d, haswell_l2, intel_llc, intel_dtlb)},
  {"Intel Skylake to Comet Lake", "skl", VENDOR_INTEL, 6,
   {{0x4e}, {0x55}, {0x5e}, {0x66}, {0x8e}, {0x9e}, {0xa5, 0xa6}},
   INTEL(intel_l1d, skylake_l2, skylake_llc, intel_dtlb)},
  {"Intel Ice Lake to Rocket Lake", "icx", VENDOR_INTEL, 6,
   {{0x6a}, {0x6c}, {0x7d, 0x7e}, {0x8c, 0x8d}, {0xa7}},
   INTEL(intel_l1d, ice_lake_l2, intel_llc, intel_dtlb)},
  {"Intel Golden Cove to Redwood Cove", "spr", VENDOR_INTEL, 6,
   {{0x8f}, {0x97}, {0x9a}, {0xaa}, {0xac, 0xae}, {0xb5}, {0xb7}, {0xba}, {0xbf}, {0xcf}},
   INTEL(intel_l1d, golden_cove_l2, intel_llc, golden_cove_dtlb)},
  {"Intel Lion Cove and Cougar Cove", NULL, VENDOR_INTEL, 6,
   {{0xbd}, {0xc5, 0xc6}, {0xcc}, {0xd5}, {0xe5}},
   INTEL(lion_cove_l1d, golden_cove_l2, intel_llc, golden_cove_dtlb)},
  {"AMD Zen 2", "amd64_fam17h_zen2", VENDOR_AMD, 0x17, {{0x30, 0x4f}, {0x60, 0xaf}},
   ZEN(zen_l1d, zen_l2, zen2_llc)},
  {"AMD Zen 3", "amd64_fam19h_zen3", VENDOR_AMD, 0x19, {{0x00, 0x0f}, {0x20, 0x5f}},
   ZEN(zen_l1d, zen_l2, zen3_llc)},
  {"AMD Zen 4", "amd64_fam19h_zen4", VENDOR_AMD, 0x19, {{0x10, 0x1f}, {0x60, 0xaf}},
   ZEN(zen_l1d, zen4_l2, zen4_llc)},
  {"AMD Zen 5", "amd64_fam1ah_zen5", VENDOR_AMD, 0x1a, {{0x00, 0x2f}, {0x40, 0x4f}, {0x60, 0x7f}},
   ZEN(zen5_l1d, zen5_l2, zen5_llc)},
  {"AMD Zen 6", "amd64_fam1ah_zen6", VENDOR_AMD, 0x1a, {{0x00, 0xff}},
   ZEN(zen5_l1d, zen5_l2, zen5_llc)},
  {"Arm Neoverse N1, N2, N3 or V2", "arm_n1", VENDOR_ARM, 8, {{0xd0c}, {0xd49}, {0xd8e}, {0xd4f}},
   ARM(neoverse_l1d, neoverse_l2)},
  {"Arm Neoverse V1", "arm_v1", VENDOR_ARM, 8, {{0xd40}}, ARM(neoverse_l1d, neoverse_v1_l2)},
  {"Arm Neoverse V3", "arm_v3", VENDOR_ARM, 8, {{0xd83, 0xd84}},
   ARM(neoverse_v3_l1d, neoverse_v3_l2)},
  {0}};
// clang-format on

// Intel's last-level events, and these of Arm's, are architectural: their codes are on every core.
static const struct design other_intel = {
    "unlisted Intel", .recipes = INTEL(any_l1d, last_level_requests, intel_llc, any_dtlb)};
static const struct design other_arm = {"unlisted Arm", .recipes = ARM(any_arm_l1d, any_arm_l2)};
static const struct design other = {"unlisted", .recipes = {&any_l1d, &any_l2, &any_llc, &any_dtlb,
                                                            &any_cycles, &any_instructions}};

static bool lists_model(const struct model_range *ranges, int model) {
  for (const struct model_range *range = ranges; range->first || range->last; range++)
    if (model == range->first || (range->first < model && model <= range->last))
      return true;
  return false;
}

const struct design *design_of(const struct processor *processor) {
  bool is_hybrid_atom =
      processor->vendor == VENDOR_INTEL && processor->core_type == CORE_EFFICIENCY;
  for (const struct design *design = design_table; design->name; design++)
    if (design->vendor == processor->vendor && design->family == processor->family &&
        lists_model(is_hybrid_atom ? design->hybrid_models : design->models, processor->model))
      return design;
  return processor->vendor == VENDOR_INTEL ? &other_intel
         : processor->vendor == VENDOR_ARM ? &other_arm
                                           : &other;
}

#define READ_MISSES(cache)                                                                         \
  PERF_TYPE_HW_CACHE,                                                                              \
      (cache) | PERF_COUNT_HW_CACHE_OP_READ << 8 | PERF_COUNT_HW_CACHE_RESULT_MISS << 16

static const char kernels_choice[] = "the kernel's generic event, which may count only loads";

// There is none for L2. And cache-misses is never used: it means L2 on AMD and L1 on Arm.
const struct generic_event generic_events[STANDARD_METRICS] = {
    [METRIC_L1_MISSES] = {"perf::L1-DCACHE-LOAD-MISSES", READ_MISSES(PERF_COUNT_HW_CACHE_L1D),
                          kernels_choice},
    [METRIC_LLC_MISSES] = {"perf::LLC-LOAD-MISSES", READ_MISSES(PERF_COUNT_HW_CACHE_LL),
                           kernels_choice},
    [METRIC_TLB_MISSES] = {"perf::DTLB-LOAD-MISSES", READ_MISSES(PERF_COUNT_HW_CACHE_DTLB),
                           "the kernel's generic event, which may count first-level misses"},
    [METRIC_CYCLES] = {"perf::CYCLES", PERF_TYPE_HARDWARE, PERF_COUNT_HW_CPU_CYCLES},
    [METRIC_INSTRUCTIONS] = {"perf::INSTRUCTIONS", PERF_TYPE_HARDWARE, PERF_COUNT_HW_INSTRUCTIONS}};
