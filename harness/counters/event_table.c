// Names and codes are libpfm4's, and the presets' meanings are from PAPI's papi_events.csv.
// A miss is a line brought into that level, and a dTLB miss is a page walk for data.
#include "harness/counters/event_table.h"

// Intel

static const struct recipe intel_l1d = {{{"L1D:REPLACEMENT", 0x0151}}, .preset = "PAPI_L1_DCM"};
static const struct recipe lion_cove_l1d = {
    {{"L1D:L0_REPLACEMENT", 0x0151}},
    .stand_in = "fills of the first data cache, which Intel calls L0 on this core"};
// Not PAPI_L2_DCM, which is the difference of two counters and can be negative.
static const struct recipe intel_l2 = {{{"LONGEST_LAT_CACHE:REFERENCE", 0x4f2e}},
                                       .preset = "PAPI_L2_TCM"};
static const struct recipe ice_lake_l2 = {{{"LONGEST_LAT_CACHE:REFERENCES", 0x4f2e}},
                                          .preset = "PAPI_L2_TCM"};
static const struct recipe atom_l2 = {
    {{"LONGEST_LAT_CACHE:REFERENCE", 0x4f2e}},
    .stand_in = "requests to the last level, which is L2 itself on chips without an L3"};
static const struct recipe intel_llc = {{{"LONGEST_LAT_CACHE:MISS", 0x412e}},
                                        .preset = "PAPI_L3_TCM"};
static const struct recipe intel_dtlb = {
    {{"DTLB_LOAD_MISSES:WALK_COMPLETED", 0x0e08}, {"DTLB_STORE_MISSES:WALK_COMPLETED", 0x0e49}},
    .other_preset = "PAPI_TLB_DM",
    .other_preset_counts = "page walks begun, abandoned ones included"};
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
static const struct recipe zen_l2 = {
    {{"CORE_TO_L2_CACHEABLE_REQUEST_ACCESS_STATUS:LS_RD_BLK_C", 0x0864}},
    .stand_in = "L1 data requests that miss L2; omits lines that L2 prefetched",
    .preset = "PAPI_L2_DCM"};
static const struct recipe zen2_llc = {
    {{"DATA_CACHE_REFILLS_FROM_SYSTEM:LS_MABRESP_LCL_DRAM:LS_MABRESP_RMT_DRAM", 0x4843}},
    .stand_in = "demand fills of L1 from DRAM; omits all prefetched lines"};
static const char zen_fills[] = "fills of L1 from DRAM; omits lines that L2 prefetched";
static const struct recipe zen3_llc = {
    {{"ANY_DATA_CACHE_FILLS_FROM_SYSTEM:MEM_IO_LCL:MEM_IO_RMT", 0x4844}}, .stand_in = zen_fills};
static const struct recipe zen4_llc = {
    {{"ANY_DATA_CACHE_FILLS_FROM_SYSTEM:DRAM_IO_NEAR:DRAM_IO_FAR", 0x4844}}, .stand_in = zen_fills};
static const struct recipe zen_dtlb = {
    {{"L1_DTLB_MISS:TLB_RELOAD_4K_L2_MISS:TLB_RELOAD_2M_L2_MISS:TLB_RELOAD_1G_L2_MISS:"
      "TLB_RELOAD_COALESCED_PAGE_MISS",
      0xf045}},
    .other_preset = "PAPI_TLB_DM",
    .other_preset_counts = "first-level dTLB misses, not page walks"};
static const struct recipe zen_cycles = {{{"CYCLES_NOT_IN_HALT", 0x76}}, .preset = "PAPI_TOT_CYC"};
static const struct recipe zen_instructions = {{{"RETIRED_INSTRUCTIONS", 0xc0}},
                                               .preset = "PAPI_TOT_INS"};

// Arm

static const struct recipe arm_l1d = {{{"L1D_CACHE_REFILL", 0x03}}, .preset = "PAPI_L1_DCM"};
static const struct recipe arm_l2 = {{{"L2D_CACHE_REFILL", 0x17}}, .preset = "PAPI_L2_DCM"};
static const struct recipe arm_llc = {
    {{"LL_CACHE_MISS_RD", 0x37}},
    .stand_in = "reads that miss what the chip's maker set as the last level",
    .other_preset = "PAPI_L3_DCM",
    .other_preset_counts = "fills from outside the cluster, which may hit the system cache"};
static const struct recipe arm_dtlb = {
    {{"DTLB_WALK", 0x34}},
    .other_preset = "PAPI_TLB_DM",
    .other_preset_counts = "second-level TLB refills, for instructions as well as data"};
static const struct recipe arm_cycles = {{{"CPU_CYCLES", 0x11}}, .preset = "PAPI_TOT_CYC"};
static const struct recipe arm_instructions = {{{"INST_RETIRED", 0x08}}, .preset = "PAPI_TOT_INS"};

// Processors that the table lacks

#define UNCHECKED(name)                                                                            \
  { .other_preset = (name), .other_preset_counts = "PAPI's definition, unchecked on this CPU" }
static const struct recipe any_l1d = UNCHECKED("PAPI_L1_DCM"), any_l2 = UNCHECKED("PAPI_L2_DCM"),
                           any_llc = UNCHECKED("PAPI_L3_TCM"), any_dtlb = UNCHECKED("PAPI_TLB_DM"),
                           any_cycles = {.preset = "PAPI_TOT_CYC"},
                           any_instructions = {.preset = "PAPI_TOT_INS"}, no_event = {0};

#define INTEL(l1d, l2, dtlb)                                                                       \
  { &(l1d), &(l2), &intel_llc, &(dtlb), &intel_cycles, &intel_instructions }
#define ZEN(l1d, llc)                                                                              \
  { &(l1d), &zen_l2, &(llc), &zen_dtlb, &zen_cycles, &zen_instructions }
#define NEOVERSE                                                                                   \
  { &arm_l1d, &arm_l2, &arm_llc, &arm_dtlb, &arm_cycles, &arm_instructions }

// Every hybrid Intel processor's efficiency cores get this design too, whatever their model.
enum { INTEL_EFFICIENCY_CORE };

// clang-format off
const struct design design_table[] = {
  [INTEL_EFFICIENCY_CORE] =
  {"Intel efficiency core", "adl_grt", VENDOR_INTEL, 6, {{0xaf}, {0xb6}, {0xbe}, {0xdd}},
   INTEL(no_event, atom_l2, intel_dtlb)},
  {"Intel Skylake to Comet Lake", "skl", VENDOR_INTEL, 6,
   {{0x4e}, {0x55}, {0x5e}, {0x66}, {0x8e}, {0x9e}, {0xa5, 0xa6}},
   INTEL(intel_l1d, intel_l2, intel_dtlb)},
  {"Intel Ice Lake to Rocket Lake", "icx", VENDOR_INTEL, 6,
   {{0x6a}, {0x6c}, {0x7d, 0x7e}, {0x8c, 0x8d}, {0xa7}},
   INTEL(intel_l1d, ice_lake_l2, intel_dtlb)},
  {"Intel Golden Cove to Redwood Cove", "spr", VENDOR_INTEL, 6,
   {{0x8f}, {0x97}, {0x9a}, {0xaa}, {0xac, 0xae}, {0xb5}, {0xb7}, {0xba}, {0xbf}, {0xcf}},
   INTEL(intel_l1d, intel_l2, golden_cove_dtlb)},
  {"Intel Lion Cove and Cougar Cove", NULL, VENDOR_INTEL, 6,
   {{0xbd}, {0xc5, 0xc6}, {0xcc}, {0xd5}, {0xe5}},
   INTEL(lion_cove_l1d, intel_l2, golden_cove_dtlb)},
  {"AMD Zen 2", "amd64_fam17h_zen2", VENDOR_AMD, 0x17, {{0x30, 0x4f}, {0x60, 0xaf}},
   ZEN(zen_l1d, zen2_llc)},
  {"AMD Zen 3", "amd64_fam19h_zen3", VENDOR_AMD, 0x19, {{0x00, 0x0f}, {0x20, 0x5f}},
   ZEN(zen_l1d, zen3_llc)},
  {"AMD Zen 4", "amd64_fam19h_zen4", VENDOR_AMD, 0x19, {{0x10, 0x1f}, {0x60, 0xaf}},
   ZEN(zen_l1d, zen4_llc)},
  {"AMD Zen 5", "amd64_fam1ah_zen5", VENDOR_AMD, 0x1a, {{0x00, 0x2f}, {0x40, 0x4f}, {0x60, 0x7f}},
   ZEN(zen5_l1d, zen4_llc)},
  {"Arm Neoverse", "arm_n1", VENDOR_ARM, 8, // N1, V1, N2, V2, V3, N3
   {{0xd0c}, {0xd40}, {0xd49}, {0xd4f}, {0xd84}, {0xd8e}}, NEOVERSE},
  {0}};
// clang-format on

// Intel's last-level events are architectural: the same on all its cores.
static const struct design other_intel = {"unlisted Intel",
                                          .recipes = INTEL(any_l1d, atom_l2, any_dtlb)};
static const struct design other = {"unlisted", .recipes = {&any_l1d, &any_l2, &any_llc, &any_dtlb,
                                                            &any_cycles, &any_instructions}};

static bool covers(const struct design *design, const struct processor *processor) {
  if (design->vendor != processor->vendor || design->family != processor->family)
    return false;
  for (const struct model_range *range = design->models; range->first || range->last; range++)
    if (processor->model == range->first ||
        (range->first < processor->model && processor->model <= range->last))
      return true;
  return false;
}

const struct design *design_of(const struct processor *processor) {
  if (processor->vendor == VENDOR_INTEL && processor->core_type == CORE_EFFICIENCY)
    return &design_table[INTEL_EFFICIENCY_CORE];
  for (const struct design *design = design_table; design->name; design++)
    if (covers(design, processor))
      return design;
  return processor->vendor == VENDOR_INTEL ? &other_intel : &other;
}

#define READ_MISSES(cache)                                                                         \
  PERF_TYPE_HW_CACHE,                                                                              \
      (cache) | PERF_COUNT_HW_CACHE_OP_READ << 8 | PERF_COUNT_HW_CACHE_RESULT_MISS << 16

static const char kernels_choice[] = "the kernel's generic event, which may count only loads";

// There is none for L2. And cache-misses is never used: it means L2 on AMD and L1 on Arm.
const struct generic_event generic_events[STANDARD_METRICS] = {
    [METRIC_L1D_MISSES] = {"perf::L1-DCACHE-LOAD-MISSES", READ_MISSES(PERF_COUNT_HW_CACHE_L1D),
                           kernels_choice},
    [METRIC_LLC_MISSES] = {"perf::LLC-LOAD-MISSES", READ_MISSES(PERF_COUNT_HW_CACHE_LL),
                           kernels_choice},
    [METRIC_DTLB_MISSES] = {"perf::DTLB-LOAD-MISSES", READ_MISSES(PERF_COUNT_HW_CACHE_DTLB),
                            "the kernel's generic event, which may count first-level misses"},
    [METRIC_CYCLES] = {"perf::CYCLES", PERF_TYPE_HARDWARE, PERF_COUNT_HW_CPU_CYCLES},
    [METRIC_INSTRUCTIONS] = {"perf::INSTRUCTIONS", PERF_TYPE_HARDWARE, PERF_COUNT_HW_INSTRUCTIONS}};
