# Simulated cohorts. The published figures are Mesnil's; where he prints Z, they are F = Z - M.
# One misprint is corrected: in Table 4, with M = 0.3, he has 633.8 for 663.8 at age 6.
format_version: 1
kind: cohort
name: Errors in cohort analysis
source: B. Mesnil, Théorie et pratique de l'analyse de cohortes, Tables 1 to 5

cohorts:
  A:
    f: [0.01, 0.15, 0.50, 0.80, 0.90, 0.70, 0.60, 0.60, 0.50, 0.50, 0.40, 0.40]
  B:
    f: [0.40, 0.40, 0.40, 0.40, 0.40, 0.40, 0.40, 0.40, 0.40, 0.40, 0.40]
  Winter:
    f: [0.1, 0.4, 0.8, 0.8, 0.8, 0.8]
    m: 0.5
    season: [0, 0.25]
  Stepped:
    f: [0.1, 2.0, 0.2, 0.1, 1.6, 0.2, 0.1, 3.0]
    lengths: [0.25, 0.25, 0.5, 0.2, 0.45, 0.35, 0.4, 0.15]
  Summed:
    f: [0.05, 0.2, 0.4, 0.4, 0.4, 0.4]
    oldest_catch: to_extinction

experiments:
  - name: "Table 1: a wrong terminal F"
    text: The error fades towards the youngest ages, as the F met along the cohort adds up.
    cohort: A
    trials:
      - terminal_f: 0.2
        published_f: [0.01, 0.15, 0.50, 0.79, 0.88, 0.67, 0.55, 0.52, 0.39, 0.35, 0.24, 0.20]
        published_numbers: [10030.3, 8130.7, 5732.4, 2853.1, 1056.9, 358.2, 150.0, 70.6, 34.3, 18.9, 10.9, 7.0]
      - terminal_f: 0.3
        published_f: [0.01, 0.15, 0.50, 0.80, 0.89, 0.69, 0.58, 0.57, 0.46, 0.44, 0.33, 0.30]
        published_numbers: [10010.1, 8114.1, 5718.9, 2842.1, 1048.0, 351.0, 144.1, 65.8, 30.4, 15.7, 8.3, 4.9]
      - terminal_f: 0.5
        published_f: [0.01, 0.15, 0.50, 0.80, 0.90, 0.71, 0.61, 0.62, 0.53, 0.55, 0.46, 0.50]
        published_numbers: [9993.9, 8100.9, 5708.0, 2833.2, 1040.8, 345.2, 139.5, 62.0, 27.3, 13.2, 6.3, 3.2]
      - terminal_f: 0.6
        published_f: [0.01, 0.15, 0.50, 0.80, 0.91, 0.71, 0.62, 0.63, 0.55, 0.58, 0.52, 0.60]
        published_numbers: [9989.9, 8097.6, 5705.3, 2831.0, 1039.0, 343.8, 138.3, 61.1, 26.6, 12.6, 5.7, 2.8]
      - terminal_f: 0.7
        published_f: [0.01, 0.15, 0.50, 0.80, 0.91, 0.71, 0.62, 0.64, 0.56, 0.61, 0.56, 0.70]
        published_numbers: [9987.1, 8095.3, 5703.4, 2829.5, 1037.8, 342.7, 137.5, 60.4, 26.0, 12.1, 5.4, 2.5]

  - name: "Table 2: a wrong M"
    text: Every analysis converges, but each on its own answer. Too high an M gives too many fish and too low an F.
    cohort: A
    trials:
      - m: 0.1
        published_f: [0.013, 0.180, 0.57, 0.90, 1.02, 0.81, 0.70, 0.70, 0.58, 0.57, 0.43, 0.40]
        published_numbers: [7309.5, 6528.2, 4932.9, 2519.8, 926.1, 300.9, 120.9, 54.2, 24.3, 12.3, 6.3, 3.7]
      - m: 0.15
        published_f: [0.011, 0.164, 0.54, 0.85, 0.96, 0.76, 0.65, 0.65, 0.54, 0.53, 0.42, 0.40]
        published_numbers: [8528.4, 7256.8, 5297.1, 2668.1, 980.8, 322.4, 130.3, 58.5, 26.3, 13.2, 6.6, 3.8]
      - m: 0.25
        published_f: [0.008, 0.135, 0.46, 0.75, 0.84, 0.64, 0.55, 0.55, 0.46, 0.47, 0.38, 0.40]
        published_numbers: [11791.4, 9103.8, 6189.6, 3029.8, 1116.3, 376.5, 154.0, 69.2, 31.1, 15.2, 7.4, 3.9]
      - m: 0.3
        published_f: [0.007, 0.122, 0.430, 0.70, 0.77, 0.59, 0.50, 0.50, 0.42, 0.44, 0.37, 0.40]
        published_numbers: [13992.6, 10288.6, 6745.0, 3254.2, 1201.7, 411.0, 169.0, 75.8, 33.9, 16.4, 7.9, 4.0]
      - m: 0.35
        published_f: [0.007, 0.109, 0.39, 0.64, 0.71, 0.53, 0.45, 0.46, 0.39, 0.41, 0.35, 0.40]
        published_numbers: [16726.9, 11711.9, 7399.1, 3518.1, 1303.1, 452.1, 186.7, 83.5, 37.3, 17.8, 8.3, 4.1]

  - name: "Table 3: a wrong M and a wrong terminal F"
    text: F stays wrong, but total mortality, F + M, tends to its true value of 0.6.
    cohort: B
    trials:
      - m: 0.1
        terminal_f: 0.3
        published_f: [0.497, 0.496, 0.493, 0.489, 0.483, 0.473, 0.458, 0.434, 0.400, 0.355, 0.300]
        published_numbers: [8028.6, 4416.3, 2432.9, 1343.4, 744.8, 415.5, 234.1, 134.0, 78.5, 47.5, 30.1]
      - m: 0.1
        terminal_f: 0.6
        published_f: [0.500, 0.500, 0.501, 0.502, 0.504, 0.506, 0.511, 0.519, 0.532, 0.556, 0.600]
        published_numbers: [7992.9, 4384.1, 2403.8, 1317.2, 721.0, 394.0, 214.7, 116.5, 62.7, 33.3, 17.3]
      - m: 0.3
        terminal_f: 0.2
        published_f: [0.292, 0.290, 0.286, 0.282, 0.276, 0.269, 0.260, 0.249, 0.235, 0.218, 0.200]
        published_numbers: [13626.7, 7534.4, 4176.3, 2322.5, 1297.2, 728.6, 412.2, 235.3, 135.9, 79.6, 47.4]
      - m: 0.3
        terminal_f: 0.5
        published_f: [0.306, 0.308, 0.311, 0.315, 0.321, 0.329, 0.341, 0.358, 0.384, 0.426, 0.500]
        published_numbers: [13098.8, 7144.1, 3887.8, 2109.3, 1139.6, 612.1, 326.1, 171.7, 88.8, 44.8, 21.7]
      - m: 0.4
        terminal_f: 0.4
        published_f: [0.214, 0.218, 0.222, 0.228, 0.235, 0.245, 0.258, 0.276, 0.301, 0.338, 0.400]
        published_numbers: [18751.1, 10140.2, 5464.3, 2931.4, 1563.7, 827.9, 434.2, 224.8, 114.3, 56.7, 27.1]

  - name: "Table 4: a wrong M with the right terminal Z"
    text: Total mortality is then right at every age, and the numbers are out by a constant factor.
    cohort: B
    trials:
      - m: 0.1
        terminal_f: 0.5
        published_f: [0.500, 0.500, 0.500, 0.500, 0.500, 0.500, 0.500, 0.500, 0.500, 0.500, 0.500]
        published_numbers: [8000.0, 4390.5, 2409.5, 1322.4, 725.7, 398.3, 218.6, 120.0, 65.8, 36.1, 19.8]
      - m: 0.3
        terminal_f: 0.3
        published_f: [0.300, 0.300, 0.300, 0.300, 0.300, 0.300, 0.300, 0.300, 0.300, 0.300, 0.300]
        published_numbers: [13333.3, 7317.5, 4015.9, 2204.0, 1209.6, 663.8, 364.3, 199.9, 109.7, 60.2, 33.1]
      - m: 0.4
        terminal_f: 0.2
        published_f: [0.200, 0.200, 0.200, 0.200, 0.200, 0.200, 0.200, 0.200, 0.200, 0.200, 0.200]
        published_numbers: [20000.0, 10976.2, 6023.9, 3306.0, 1814.3, 995.7, 546.5, 299.9, 164.6, 90.3, 49.6]

  - name: "Table 5: misreported catches"
    text: The numbers take on the error of the catches, and F is unchanged.
    cohort: A
    trials:
      - catch: 0.8
        published_f: [0.01, 0.15, 0.50, 0.80, 0.90, 0.70, 0.60, 0.60, 0.50, 0.50, 0.39, 0.40]
        published_numbers: [7999.8, 6484.5, 4569.6, 2269.1, 834.7, 277.8, 112.9, 50.7, 22.8, 11.3, 5.6, 3.1]
      - catch: 0.9
        published_f: [0.01, 0.15, 0.50, 0.80, 0.90, 0.70, 0.60, 0.60, 0.50, 0.50, 0.39, 0.40]
        published_numbers: [8999.8, 7295.1, 5140.8, 2552.8, 939.1, 312.6, 127.1, 57.1, 25.6, 12.7, 6.3, 3.5]
      - catch: 1.1
        published_f: [0.01, 0.15, 0.50, 0.80, 0.90, 0.70, 0.60, 0.60, 0.50, 0.50, 0.39, 0.40]
        published_numbers: [10999.8, 8916.2, 6283.2, 3120.1, 1147.8, 382.0, 155.3, 69.8, 31.3, 15.6, 7.7, 4.2]
      - catch: 1.2
        published_f: [0.01, 0.15, 0.50, 0.80, 0.90, 0.70, 0.60, 0.60, 0.50, 0.50, 0.39, 0.40]
        published_numbers: [11999.7, 9726.8, 6854.3, 3403.7, 1252.1, 416.8, 169.4, 76.1, 34.2, 17.0, 8.4, 4.6]

  # The rest are not among Mesnil's tables, but try out his equations.
  - name: Pope's approximation
    text: With F under 1.2 and M under 0.3, Pope's form (equation 17) stays within a few per cent of the exact one.
    cohort: A
    trials:
      - {label: Exact equation}
      - {equation: pope}

  - name: A seasonal fishery
    text: >-
      This cohort is fished in the first quarter only, and has an M of 0.5. Taking the catch as spread over the year exposes
      fish to M after they were caught, and so gives too many. Equation 18 mends that.
    cohort: Winter
    trials:
      - {label: True season}
      - {label: Pope's form in mid-season, equation: pope}
      - {label: Fished all year, season: [0, 1]}

  - name: Steps of unequal length
    text: Each year is cut at the start and the end of a season whose length varies. F is a rate per year within each step.
    cohort: Stepped
    trials:
      - {label: True terminal F}
      - {terminal_f: 1.5}

  - name: A last catch summed to extinction
    text: >-
      The last catch holds all that the cohort gave from age 6 on. That calls for equation 13; equation 12, which is
      right for the usual plus group, gives too many fish.
    cohort: Summed
    trials:
      - {label: Equation 13}
      - {label: Equation 12, oldest_catch: annual}
