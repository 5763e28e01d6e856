# Todos los textos del informe. Una palabra entre llaves es un marcador: no la traduzca, y póngala donde mejor quede.

grammar:
  articles: el la los las
  contractions: a el = al; de el = del; y i* = e i*; y í* = e í*; y I* = e I*; y hip* = e hip*; y híg* = e híg*
  conditions: {and: "y", or: o, not: "no", in: en}
  numbers: dos tres cuatro cinco seis siete ocho nueve diez
  from: por
  of: de

page:
  and: "{first} y {last}"
  range: "{lower} a {upper}"
  quoted: «{text}»
  skip: Ir al informe
  contents: Índice
  appendix: Anexo {letter}
  table: Cuadro {number}
  figure: Figura {number}
  figure_flags: Algunos valores llevan nota.
  logo: Logotipo de la institución
  fingerprint: Huella digital {fingerprint}
  synthetic: Datos sintéticos
  synthetic_long: "Datos sintéticos: estas cifras no describen a ninguna población real."

common:
  year: Año
  survey_year: Encuesta
  risk: Factor de riesgo
  outcome: Desenlace
  scenario: Escenario
  measure: Medida
  exposure: Exposición
  density: Densidad
  cases: casos
  everyone: Toda la población
  share_of_cases: Proporción de casos
  per_100000: Por cien mil personas
  too_little: la insuficiencia de {risk}
  not_estimated: Sin estimación
  paired_year: "{year} (encuesta de {survey})"
  many_outcomes: los {count} desenlaces asociados
  many_risks: "{count} factores de riesgo"
  intervals: Con intervalos del {level}.
  case_weighted: Totales ponderados por casos.
  pooled: "Fracciones agrupadas: toda la población se trata como un solo grupo con un mismo riesgo basal. Método: {method}."
  no_adding: Los factores de riesgo se solapan, así que sus cifras no deben sumarse.
  cut: Se muestran los {shown} mayores de {total}; {file} los contiene todos.
  first: Se muestran {shown} de {total} filas; {file} las contiene todas.
  highest: "{group}: {half} valores más altos de {total}"
  lowest: "{group}: {half} valores más bajos de {total}"
  with_value: "{group}: {total} con valor"
  without_value: "{group}: sin valor"
  one_without_value: "{group}: uno de los {empty} sin valor"
  everyone_line: La línea discontinua marca la estimación de toda la población.
  runs_from: La fracción va de {low} a {high}.
  together: la combinación de {risks}
  one_in: una de cada {count}
  years: "{count} años"
  share_of_all: Proporción del total de {measure}
  by_age: "{what}, por edad, {year}"
  over_time: "{what}, por año"
  joint_set: el conjunto «{name}»

names:
  risks:
    bmi: el índice de masa corporal
    sbp: la presión arterial sistólica
    ssb: las bebidas azucaradas
    smoking: el tabaquismo
    alcohol: el alcohol
    combined: los factores de riesgo combinados
  outcomes:
    all: todos los desenlaces asociados
    ihd: cardiopatía isquémica
    chd: cardiopatía coronaria
    cvd: enfermedad cardiovascular
    copd: enfermedad pulmonar obstructiva crónica
    ckd: enfermedad renal crónica
    stroke: accidente cerebrovascular
    diabetes: diabetes
    lung_cancer: cáncer de pulmón
  scenarios:
    paf: riesgo eliminado
    observed: observada
    except: personas con un riesgo relativo propio
  groups: {sex: sexo, age: edad, region: región, area: zona, state: estado, deprivation: privación, income: ingreso, education: escolaridad}
  levels:
    all: total
    female: mujeres
    male: hombres
    never: nunca
    former: en el pasado
    current: en la actualidad
    smoking: {never: nunca fumadores, former: exfumadores, current: fumadores actuales, "yes": fumadores, "no": no fumadores}
    drinking: {never: abstemios de por vida, former: exbebedores, current: bebedores actuales}
    "yes": sí
    "no": "no"
    exposed: con exposición
    unexposed: sin exposición
    other: otros
    not_split: sin desglose por nivel
  samples: {interview: entrevista, examination: examen de salud}
  measures:
    all: todas
    deaths: muertes
    dalys: AVAD
    ylls: años de vida perdidos
    ylds: años vividos con discapacidad
    incidence: casos nuevos
    prevalence: casos existentes
    mortality: mortalidad
    morbidity: morbilidad
    par: RAP
    paf: FAP
  methods:
    empirical: empírico
    approximate: aproximado
    approximate_published: aproximado, tal como se publicó
    kernel: de núcleo
    huber: robusto (Huber)
    smoothed: suavizado entre zonas
    given: fracción dada
    mixed: distinto según el factor de riesgo
    standard: estándar, {family}
    mixture: mezcla, {family}
    mixture_truncated: mezcla truncada, {family}
  fits: {standard: estándar, mixture: mezcla, kernel: núcleo}
  families: {gamma: gamma, lognormal: lognormal, normal: normal, weibull: Weibull}
  parameters: {shape: forma, scale: escala, mean: media, sd: DE, meanlog: media log., sdlog: DE log., zeros: ceros}
  standards:
    crude: tasa bruta
    who: estándar de la OMS
    european: estándar europeo
    us: estándar de EE. UU.
    own: estándar propio
  rules:
    adjust: desviación respecto de la media global
    average: promedio de los demás estratos
    certainty: sin varianza
  intervals:
    bayes: bayesiano
    bootstrap: bootstrap
    delta: método delta
    jackknife: jackknife
    logit: logit
    design: basado en el diseño
  lacking:
    groups: {age: tramos de edad}
    all_causes: muertes por todas las causas
    rates: {population: la tabla de población}
    burden: muertes por edad

people:
  everyone: las personas
  adults:
    female: las mujeres
    male: los hombres
  any_age:
    female: las mujeres
    male: los varones
  aged: "{people} de {low} años"
  aged_between: "{people} de {low} a {high} años"
  aged_over: "{people} de {low} años o más"
  in_place: "{people} de {level}"
  in_group: "{people} con {group} «{level}»"
  in_named_group: "{people} del grupo de {group} «{level}»"

steps:
  then: " y después "
  lower: la exposición se reduce en {by}
  higher: la exposición aumenta en {by}
  ceiling: ninguna exposición por encima de {value}
  floor: ninguna exposición por debajo de {value}
  formula: la exposición x pasa a ser {formula}
  move: el {share} de {origin} pasa a {target}
  share: "{change}, en el {share} de las personas"
  where: "{change}, cuando {condition}"

parts:
  population_growth: crecimiento de la población
  ageing: envejecimiento
  exposure: exposición
  underlying_rates: tasas subyacentes

drivers:
  population_growth: el crecimiento de la población
  ageing: el envejecimiento de la población
  exposure: el cambio en la exposición
  underlying_rates: el cambio en las tasas subyacentes de enfermedad

claims:
  count: el número de {measure} atribuibles
  rate: la tasa de {measure} atribuibles
  share: la proporción atribuible
  highest: "{what} alcanzó su máximo en {people}"
  higher: "{what} fue mayor en {high} que en {low}"
  ranged: "{what} osciló entre {low} y {high} según el grupo"
  rose: "{what} aumentó entre {first} y {last}"
  fell: "{what} disminuyó entre {first} y {last}"
  unclear: "{what} no mostró un cambio claro entre {first} y {last}"
  overlapping: "{what} osciló entre {low} y {high} según el grupo, con intervalos que se solapan"
  highest_level: Por {group}, {what} alcanzó su máximo en {levels}
  higher_level: Por {group}, {what} fue mayor en {high} que en {low}
  level: el grupo «{level}»

findings:
  count: Se estima que, en {year}, {amount}{share} fueron atribuibles a {risk}.
  joint: Se estima que, en {year}, {amount}{share} fueron atribuibles en conjunto a {risks}.
  of_total: Representan el {share} del total de {measure} {of} {outcomes}.
  fraction: Se estima que, en {year}, {shares} puede atribuirse a {risk}.
  joint_fraction: Se estima que en {year} {risks} explicaron en conjunto {shares}.
  fraction_range: >-
    En {year}, la proporción de casos de {outcome} atribuible a {risk} osciló entre el {low} en {low_group} y el
    {high} en {high_group}.
  share_of_cases: el {share} de los casos de {outcome}
  trend: La proporción de casos de {outcome} atribuible a {risk} fue del {then} en {first} y del {now} en {last}.
  pooled: Al no haber cifras de carga, estas proporciones son fracciones agrupadas.
  averts: El escenario «{scenario}»{change} evitaría {amount}.
  adds: El escenario «{scenario}»{change} añadiría {amount}.
  negative: Una cifra negativa indica que la exposición se asocia a menos enfermedad, no a más.
  rose: Entre {first} y {last}, el número de {measure} atribuibles a {risk} aumentó en {change}.
  fell: Entre {first} y {last}, el número de {measure} atribuibles a {risk} disminuyó en {change}.
  change: Entre {first} y {last}, el número de {measure} atribuibles a {risk} cambió en {change}.
  unclear_change: La incertidumbre no permite hablar de aumento ni de descenso.
  contingency: >-
    Sin ajustar, la proporción de casos atribuible a la exposición es del {paf}. Esos casos son el {par} de toda la
    población.
  bounds: >-
    Sea cual sea la forma de la distribución de la exposición, la misma media y varianza en el rango de {min} a
    {max} dan una fracción de {outcome} de entre {lower} y {upper}. Estas cotas muestran cuánto puede errar un método
    que solo usa la media y la varianza. No incluyen el error de muestreo ni el del riesgo relativo.
  missing: No puede darse una cifra global.
  missing_in: No puede darse una cifra global para {year}.
  aside: ", {text},"
  of_all: el {share} del total de {measure}
  others: El análisis atribuye además {shares}.
  share_to: "{share} de {year} a {risk}"
  years_lost: La carga atribuible ascendió a {amounts}.
  life_expectancy: Sin las muertes atribuibles, la esperanza de vida al nacer aumentaría en {gain}.
  risk_with: "{risk} ({count})"
  clear_leader: El mayor número de {measure} se atribuye a {risk}, con {count}. Le siguen {others}.
  close_leaders: Las mayores estimaciones de {measure} corresponden a {risks}.
  leading_outcome: El desenlace con más carga atribuible fue {outcome}, con {amount}.
  largest_outcome: El desenlace con la mayor estimación fue {outcome}, con {amount}.
  who: El mayor número de {measure} atribuibles se dio en {people}.
  raised: lo que más elevó la cifra fue {raised}
  lowered: lo que más redujo la cifra fue {lowered}
  raised_and_lowered: lo que más elevó la cifra fue {raised}, y lo que más la redujo, {lowered}

summary:
  title: Resultados principales
  foreword: Prólogo
  trend: Evolución
  groups: Entre grupos
  count_card: "{measure} atribuibles a {risk} en {year}"
  averted_card: "{measure} en {year} que evitaría el escenario «{scenario}»"
  fraction_card: de los casos de {outcome}, atribuibles a {risk} en {year}
  scenario_card: de los casos de {outcome}, evitables con el escenario «{scenario}»
  contingency_card: de los casos, atribuibles a la exposición ({name})
  ranking: Número de {measure} atribuibles a cada factor de riesgo, {year}
  fractions: Proporción de casos atribuible a cada factor de riesgo, en su desenlace principal, {year}
  scenarios: Proporción de casos de {outcome} que evitaría cada escenario, {year}
  how: Cómo leer este informe
  ages: Los resultados abarcan a las personas de {age} años o más.
  reading_counts: >-
    Una cifra atribuible es la parte de la carga que no ocurriría si todos tuvieran la exposición de referencia. Las
    cifras y sus proporciones suman la carga de cada grupo, por lo que están ponderadas por casos.
  reading_fractions: >-
    Una fracción atribuible es la proporción de casos que no ocurriría si todos tuvieran la exposición de referencia.
    Son fracciones agrupadas: suponen un mismo riesgo basal para todas las personas.
  reading_contingency: >-
    Las cifras comparan la frecuencia de la enfermedad en toda la población y entre las personas no expuestas. Muestran
    una asociación, que solo es causal si ambos grupos se parecen en lo demás.
  dalys: Un AVAD (año de vida ajustado por discapacidad) es un año de vida sana perdido por enfermedad o muerte prematura.
  reading: Entre paréntesis figuran los intervalos del {level}; cada cifra se redondea según su precisión.
  no_intervals: Las cifras no llevan intervalo, así que no muestran su incertidumbre.
  years: Años perdidos
  risks: Principales factores de riesgo
  people: Dónde se concentra la carga
  scenario: Lo que podría evitarse
  others: Otros factores de riesgo
  share_card: del total de {measure} de {year} fue atribuible a {risk}
  life_card: de esperanza de vida al nacer perdidos a causa de {risk}
  places: Entre zonas
  inequality: Desigualdad

overview:
  rest: Otros desenlaces
  withheld: Otros desenlaces o cifras reservadas
  leaders: el mayor número de {measure} se atribuye a {risks}
  no_leader: ningún factor de riesgo supera claramente a todos los demás en {measure} atribuibles
  cell: el {share} del total de {measure} {of} {outcome} se atribuye a {risk}
  matrix: Proporción de {measure} de cada desenlace atribuible a cada factor de riesgo, {year}
  matrix_note: >-
    Una celda en blanco indica que este informe no vincula ese factor con ese desenlace. Las proporciones de una fila
    se solapan y no deben sumarse. Sus intervalos figuran en el capítulo de cada factor.

burden:
  title: Carga atribuible
  lead: >-
    Este capítulo presenta la carga atribuible a cada factor de riesgo. Cada cifra abarca solo los
    desenlaces que este informe vincula con ese factor.
  ranking: Carga atribuible a cada factor de riesgo, en {measure}, {year}
  by_outcome: Por desenlace
  by_group: Sobre quién recae la carga
  by_group_figure: Número de {measure} atribuibles a {risk}, por {groups}, {year}
  by_age_figure: Número de {measure} atribuibles a {risk}, por {groups}, {year}
  rates: Tasas
  crude_text: Una tasa bruta divide la cifra atribuible entre el tamaño de la población.
  rates_text: >-
    Una tasa bruta divide la cifra atribuible entre el tamaño de la población. Una tasa estandarizada da a todas las
    poblaciones la misma estructura de edad, lo que permite comparar lugares y años.
  rates_table: Tasa de {measure} atribuibles por cien mil personas, {year}
  rates_figure: Tasa de {measure} atribuibles a {risk}, por {groups}, {year}
  trends: Evolución
  change: Qué explica el cambio
  scenarios: Lo que evitaría cada escenario
  scenarios_text: >-
    Cada barra es la parte de la carga del año que no ocurriría una vez que el escenario alcanzara todo su efecto. Una
    cifra negativa es carga añadida. El capítulo de cada factor de riesgo define sus escenarios.
  scenarios_figure: Número de {measure} que evitaría cada escenario, {year}
  life_expectancy: Esperanza de vida
  life_text: >-
    El cuadro muestra cuánto más cabría esperar que viviera un recién nacido, con las tasas de mortalidad de ese año,
    si no ocurrieran las muertes atribuibles a cada factor de riesgo.
  life_table: Años de esperanza de vida al nacer perdidos por cada factor de riesgo, {year}
  life_note: Los años perdidos por distintos factores de riesgo no deben sumarse.
  earlier_only: Para {risks} solo hay estimaciones de años anteriores.

trends:
  figure: Evolución del número de {measure} atribuibles por factor de riesgo, {first} a {last}
  overlap: Todos los años comparten los riesgos relativos, así que un cambio puede ser claro aunque los intervalos se solapen.
  split_text: >-
    Una cifra atribuible puede cambiar porque la población crece, porque envejece, porque cambia la exposición o porque
    la enfermedad se vuelve más o menos frecuente por otros motivos (las tasas subyacentes). Los cuatro componentes
    suman el cambio.
  change_table: Cambio en el número de {measure} atribuibles entre {first} y {last}
  change: Cambio
  parts_note: Los componentes no tienen intervalo y, al redondearlos, pueden no sumar exactamente el cambio.
  split_figure: Componentes del cambio en el número de {measure} atribuibles entre {first} y {last}
  split_note: Las barras son los componentes. El rombo y su línea son el cambio neto y su intervalo, ponderados por casos.
  axis: Cambio en el número de {measure}
  lead_figure: Carga atribuible a {risk}, en {measure}, de {first} a {last}
  one_scale: Todos los paneles tienen la misma escala.
  rose: Aumentó claramente el número de {measure} atribuibles a {rose}
  fell: Disminuyó claramente el número de {measure} atribuibles a {fell}
  rose_and_fell: Aumentó claramente el número de {measure} atribuibles a {rose}, y disminuyó en el caso de {fell}
  none_moved: Ningún factor de riesgo mostró un cambio claro en el número de {measure} atribuibles
  since: "{risk}, desde {year}"
  for_risk: En el caso de {risk}, {text}

risks:
  exposure_in: Exposición en {year}
  mean: media de {mean}, desviación estándar de {sd}
  among: "{exposure} ({n} participantes)"
  compared_with: Punto de comparación
  reference: La exposición de referencia es {value}.
  protective: La exposición protege, así que el riesgo está en no alcanzar la referencia.
  cap: El riesgo relativo deja de cambiar por encima de {value}.
  fraction_table: Proporción de casos atribuible a {risk}{scenarios}, {year}
  count_table: Número y proporción de {measure} atribuibles a {risk}{scenarios}, {year}
  and_scenarios: " y efecto de cada escenario"
  paf_rows: Atribuible (todos con la exposición de referencia)
  scenario_rows: Evitable con «{name}» ({change})
  added: En un escenario, una cifra negativa es carga añadida.
  pooled: Fracción agrupada
  case_weighted: Fracción ponderada por casos
  two_totals: Las fracciones agrupadas se obtienen con el método «{method}».
  axis: Proporción de {measure} atribuibles
  by_group: A quiénes afecta
  group_figure: Proporción de {measure} {of} {outcome} atribuible a {risk}, por grupo, {year}
  share_of_outcome: Proporción de {measure} del desenlace
  averted_rows: Evitable con cada escenario, en todos los desenlaces asociados
  uncounted: Estos desenlaces no tienen cifras de carga.
  share_figure: Proporción de {measure} {of} {outcome} atribuible a {risk}
  split_heading: Qué exposiciones concentran la carga
  split_figure: Número de {measure} atribuibles a {risk}, por nivel de exposición, {year}
  split_finding: A la categoría «{part}» corresponden {count} {measure}
  sample: Encuesta
  split_shares: Proporción de casos de {outcome} atribuible a {risk}, por nivel de exposición, {year}

exposure:
  heading: Quiénes están expuestos
  mean: media
  figure: "{risk}: exposición de la población"
  mean_finding: En {year}, la exposición media fue de {mean}
  share_finding: En {year}, el {share} de la población pertenecía a la categoría «{level}»
  note: Estimaciones ponderadas de la encuesta. Sus errores estándar, cuando se conocen, están en exposures.csv.

evidence:
  heading: Cómo cambia el riesgo con la exposición
  figure: "{risk}: riesgo relativo de cada desenlace, según el nivel de exposición"
  people: Distribución de la población
  note: >-
    La línea continua es el riesgo relativo, y la discontinua marca la ausencia de exceso de riesgo. El área gris
    muestra, en su propia escala, la frecuencia de cada exposición en {year}.
  thinned: Si un desenlace tiene más de {count} curvas, se dibujan la primera, la central y la última.
  at: Con una exposición de {amount}, el riesgo relativo de {outcome} es de {ratio}
  level: El riesgo relativo de {outcome} es de {ratio} en la categoría «{level}»

joint:
  members: Este conjunto reúne {risks}, persona por persona.
  mediation: Se supone que el {share} del exceso de riesgo de {outcome} debido a {risk} actúa a través de {mediator}.
  more_mediation: La configuración del análisis incluye {count} vínculos más de este tipo.
  heading: Por qué los factores de riesgo no se suman
  why: >-
    Una persona puede tener varios factores de riesgo, y eliminar cualquiera de ellos podría evitar el mismo caso. La
    cifra de cada factor incluye ese caso, así que una suma lo cuenta más de una vez. La cifra conjunta, solo una.
  shapley_text: >-
    La cuota de Shapley reparte la carga conjunta de forma equitativa. Es lo que se evita al eliminar un factor, en promedio
    sobre todos los órdenes en que podrían eliminarse los factores. Estas cuotas sí pueden sumarse.
  table: Número de {measure} atribuibles a cada factor por separado, y su cuota de la carga conjunta, {year}
  figure: Número de {measure} atribuibles, en conjunto y por factor de riesgo, {year}
  fraction_figure: Proporción de casos de {outcome} atribuible a los factores, en conjunto y por separado, {year}
  alone: Por separado
  shapley: Cuota de Shapley
  share: Parte de la carga conjunta
  together: En conjunto
  sum: Suma
  sum_note: La suma de los factores por separado solo muestra el solapamiento; no es una estimación de la carga.
  independent: Este conjunto reúne {risks}, y supone que se presentan de forma independiente dentro de cada grupo.
  largest: la cuota más alta de la carga conjunta, el {share}, corresponde a {risk}
  no_largest: Ningún factor de riesgo destaca claramente en la carga conjunta
  set: Este conjunto reúne {risks}.
  by_person: "Se combinan persona por persona, cuando comparten un desenlace: {groups}."
  otherwise: En los demás casos, los que comparten un desenlace se suponen independientes dentro de cada grupo.
  apart: Este conjunto reúne {risks}. No comparten ningún desenlace, así que sus cargas se suman.

compared:
  rate_what: la tasa de {measure} atribuibles a {risk}
  standardised_what: la tasa estandarizada de {measure} atribuibles a {risk}
  rate_axis: "{measure} atribuibles por cien mil personas"
  rate_unit: "{measure} por cien mil"
  share_what: la proporción de {measure} {of} {outcome} atribuible a {risk}
  share_axis: proporción de {measure} atribuibles
  share_unit: puntos porcentuales
  standardised: Tasas estandarizadas por edad ({standard}).
  crude: Las tasas son brutas, así que pueden reflejar diferencias en la estructura por edad.
  pooled: Las proporciones son fracciones agrupadas, sin estandarizar por edad.
  own_burden: Las proporciones están ponderadas por casos, sin estandarizar por edad.
  whole_burden: >-
    No se conoce la carga por {group}, así que las proporciones de cada nivel se ponderan con la carga de toda la
    población. Solo reflejan diferencias en la exposición, y no en las tasas subyacentes de enfermedad.
  rate_value: "{value} por cien mil"

places:
  title: Diferencias entre zonas
  range: En {year}, {what} osciló entre {low} en {low_area} y {high} en {high_area}; la cifra global fue de {overall}.
  flat: En {year}, {what} fue de {low} en todas las zonas con cifra.
  some_empty: "Zonas sin cifra: {count}."
  higher: la cifra fue claramente superior a la global en {higher}
  lower: la cifra fue claramente inferior a la global en {lower}
  higher_and_lower: la cifra fue claramente superior a la global en {higher}, y claramente inferior en {lower}
  none_differs: ninguna zona se apartó claramente de la cifra global
  none_tested: las diferencias carecen de intervalo, así que no puede afirmarse que alguna zona se aparte de la cifra global
  so_many: "{count} de las {total} zonas"
  how: >-
    La cifra global es la del conjunto de las zonas. Una zona se aparta claramente de ella si el intervalo de la
    diferencia excluye el cero. Ese intervalo tiene en cuenta los participantes y los riesgos relativos que ambas
    comparten, pero no el número de zonas: cuando hay muchas, alguna puede destacar por azar.
  overview: Las zonas frente a la cifra global, por factor de riesgo, {year}
  overall: Global
  lowest: Mínimo
  highest: Máximo
  areas_higher: Zonas claramente por encima
  areas_lower: Zonas claramente por debajo
  not_drawn: A continuación se representan los {count} primeros; areas.csv los contiene todos.
  ends: Las estimaciones oscilaron entre {low} en {low_area} y {high} en {high_area}
  map: "{what}, por zona, {year}"
  ranking: "{what}: diferencia de cada zona con la cifra global, {year}"
  axis: Diferencia ({unit})
  zero: El cero marca la cifra global, que es de {overall}.
  ranked: Las {count} zonas, de mayor a menor
  clear: Zonas con una diferencia clara en {what}, {year}
  verdicts:
    higher: Claramente superior
    unclear: Sin diferencia clara
    lower: Claramente inferior
    untested: Sin intervalo
    empty: Sin cifra
  smoothed: Las cifras de las zonas están suavizadas.
  direct: La cifra de cada zona se basa en sus propios datos.
  smoothing_heading: Cuánto se apoyan las zonas en la cifra global
  smoothing: >-
    Al dividir una encuesta por zonas quedan pocos participantes en cada grupo, y las cifras fluctúan por azar. Una
    cifra suavizada es la estimación de un modelo, que acerca el resultado propio de la zona al global. Una zona con
    una muestra grande conserva casi todo su resultado, y una con una muestra pequeña toma sobre todo el global. Los
    resultados de este informe se basan en las fracciones suavizadas; fractions.csv contiene
    también las directas.
  smoothing_limits: >-
    El suavizado hace que las zonas más altas y más bajas parezcan menos extremas de lo que quizá son. Dentro de cada
    zona repite el patrón global de los grupos, así que no puede mostrar que un grupo destaque en una zona concreta.
  few_respondents: >-
    Una cifra suavizada se basa en todos los participantes de su zona y en los de su grupo en todas las zonas. Se
    reserva si unos u otros son menos de {count}, salvo que en la zona no se haya encuestado a nadie. Por eso puede
    publicarse aunque se reserve la cifra directa del mismo grupo.
  weights: Peso de la cifra global en las estimaciones suavizadas de las zonas
  least: Mínimo
  median: Mediana
  most: Máximo
  weights_note: >-
    Con un 0 %, la zona se basa solo en sus participantes; con un 100 %, solo en la cifra global. Se muestra el
    desenlace principal de cada factor de riesgo; smoothing.csv contiene todas las zonas y los desenlaces.
  unsurveyed: "No se encuestó a nadie en: {names}."

map:
  without_outline: "Zonas que faltan en el archivo del mapa: {names}."
  without_level: "Contornos del archivo que no corresponden a ninguna zona: {names}."
  joined: "Zonas formadas por varios contornos del mismo nombre: {names}."
  unnamed: "Contornos sin nombre: {count}."
  without_polygon: "Elementos omitidos por estar vacíos o ser puntos o líneas: {count}."
  dots: "Zonas representadas con un punto por su pequeño tamaño: {names}."

profiles:
  title: Perfiles de las zonas
  lead: >-
    Cada zona tiene una página que compara sus cifras con las globales. Una diferencia es clara si su intervalo
    excluye el cero.
  points: Las diferencias entre proporciones se expresan en puntos porcentuales.
  cut: Se muestran los {shown} primeros de {total} factores de riesgo; areas.csv los contiene todos.
  finding: En {year}, {what} fue de {value} en esta zona, frente a una cifra global de {overall}.
  higher: La zona quedó claramente por encima.
  lower: La zona quedó claramente por debajo.
  unclear: No es una diferencia clara.
  count: En total, se estima que aquí fueron atribuibles {amount}.
  missing: No puede darse la cifra principal para esta zona.
  table: "{area} frente a las cifras globales, {year}"
  area: Esta zona
  overall: Global
  difference: Diferencia
  verdict: Comparación
  weight: En las estimaciones suavizadas de esta zona, la cifra global pesa un {low}.
  weights: En las estimaciones suavizadas de esta zona, la cifra global pesa entre un {low} y un {high}.
  exposures: "{area}: exposición en la población"
  exposures_note: Estimaciones directas, sin suavizar ni estandarizar por edad. Sus errores estándar están en exposures.csv.

inequality:
  title: Desigualdad
  deprived: en el análisis por {group}, {what} fue claramente mayor en la población más desfavorecida
  advantaged: en el análisis por {group}, {what} fue claramente mayor en la población menos desfavorecida
  unclear: en el análisis por {group}, {what} no mostró un gradiente claro
  ends: En {year} fue de {first} en el grupo más desfavorecido y de {last} en el menos desfavorecido.
  both: En {year}, el índice de desigualdad de la pendiente, en {unit}, fue de {slope}, y el índice relativo, de {ratio}.
  slope_only: En {year}, el índice de desigualdad de la pendiente, en {unit}, fue de {slope}.
  missing: No puede darse ningún índice para {what} en {year}.
  how: >-
    Se ordena a la población de la más a la menos desfavorecida, y se ajusta una recta a los niveles. El índice de la
    pendiente es el extremo menos desfavorecido de la recta menos el más desfavorecido, así que es negativo cuando la
    población desfavorecida soporta más carga. El índice relativo divide un extremo entre el otro, y es menor que 1
    en ese mismo caso.
  figure: Carga atribuible por {group}, con la recta ajustada, {year}
  figure_note: El ancho de cada barra es la proporción de la población en ese nivel.
  line: Recta ajustada
  axis: La población, ordenada de la más a la menos desfavorecida
  table: Índice de la pendiente e índice relativo de desigualdad, por {group}, {year}
  table_note: Sin gradiente, el índice de la pendiente es 0 y el índice relativo es 1.
  unit: Unidad de la pendiente
  sii: Índice de la pendiente
  rii: Índice relativo
  by_outcome: "{risk}, por desenlace"
  by_year: "{risk}, en años anteriores"

comparison:
  title: Comparación de métodos
  lead: >-
    Los mismos datos y el mismo riesgo relativo pueden dar fracciones distintas según cómo se agregue a las personas y
    cómo se describa su exposición. Este capítulo compara esas opciones en el desenlace principal de cada factor de
    riesgo.
  spread: Para {outcome}, los métodos dan fracciones de {low} a {high}. Los demás capítulos usan el método «{method}».
  table: Fracción de {outcome} atribuible a {risk}, por método, {year}
  method: Método
  parameters: Parámetros
  paf: Fracción atribuible
  difference: Diferencia relativa
  cut_at: los mismos, con corte en {bound}
  aic: AIC
  kolmogorov: Distancia
  note: Fracciones agrupadas. Cada diferencia es relativa a la primera fila ({method}).
  fit_note: >-
    Un menor criterio de Akaike (AIC), entre ajustes del mismo tipo, o una menor distancia de Kolmogórov indican un
    mejor ajuste.
  bounds: Cotas
  forest: Fracción de {outcome} atribuible a {risk} según cada método, {year}
  forest_note: Fracciones agrupadas. La línea discontinua marca la estimación del primer método.
  axis: Fracción atribuible
  observed: Encuesta, ponderada
  histogram: Distribución de la exposición a {risk}, con las densidades ajustadas, {year}
  densities: Densidades de la exposición a {risk} ajustadas a sus resúmenes, {year}
  histogram_alt: Una curva por familia de distribuciones muestra la frecuencia de cada nivel de exposición según ella.
  histogram_note: >-
    Las barras se unen donde hay pocos participantes, para que ninguna muestre a un individuo. Los extremos se
    recortan.
  truncation: Fracción de {outcome} atribuible a {risk}, según dónde se trunque la distribución ajustada, {year}
  bound: Exposición máxima admitida
  truncation_note: >-
    Estimaciones puntuales de fracciones agrupadas. Si una curva sigue subiendo, el resultado depende de exposiciones
    que solo existen en el ajuste.
  two_heading: Ponderar por casos o agrupar a las personas
  two_text: >-
    Siempre que hay cifras de carga, este informe da la fracción ponderada por casos: cada grupo pesa según su propia
    carga. Muchos estudios, en cambio, agrupan a toda la población, de modo que cada grupo pesa según su tamaño. La
    fracción agrupada es mayor cuando los grupos con más enfermedad, por lo general los de más edad, están menos
    expuestos que el resto o tienen riesgos relativos más bajos. Es menor cuando están más expuestos.
  two_table: Las dos fracciones de {measure} en el desenlace principal de cada factor de riesgo, {year}

sensitivity:
  title: Análisis de sensibilidad
  lead: >-
    Estos análisis muestran cómo responden las fracciones a los datos de entrada. Abarcan la fracción agrupada de
    toda la población y el desenlace principal de cada factor de riesgo.
  exposure: Exposición a {risk}, observada y en cada escenario, {year}
  exposure_alt: Cada serie muestra cómo se reparten las personas entre los niveles de exposición en un escenario.
  share_of_people: Proporción de personas
  share_below: Proporción acumulada
  parameter: Fracción de {outcome} con otros riesgos relativos para {risk}, {year}
  parameter_note: Los intervalos del {level} recogen solo el error de la encuesta.
  ratio: Riesgo relativo
  standard_errors: Desplazamiento en errores estándar
  leave_out: Fracción de {outcome} para {risk} al excluir participantes al azar, {year}
  leave_out_note: Media de las exclusiones al azar, y rango de su 95 % central.
  removed: Participantes excluidos
  scenarios: Proporción de casos de {outcome} evitable si la exposición x a {risk} pasara a ser a·x + b, {year}
  scenarios_note: Estimaciones puntuales de fracciones agrupadas. Una proporción negativa es carga añadida.
  scale: Multiplicador a
  shift: Desplazamiento b

contingency:
  title: Riesgo atribuible dentro de la encuesta
  lead: >-
    Cuando la exposición y la enfermedad se miden en las mismas personas, no hace falta un riesgo relativo externo. Se
    compara la frecuencia de la enfermedad en toda la población con la de las personas no expuestas.
  condition: Una persona cuenta como expuesta si {exposed}, y como enferma si {case}.
  levels: La exposición es {variable}, con «{level}» como nivel no expuesto. Una persona cuenta como enferma si {case}.
  counts: Participantes por exposición y enfermedad ({name})
  counts_note: Número de personas, sin ponderar.
  ill: Con la enfermedad
  well: Sin ella
  total: Total
  estimates: Riesgo y fracción atribuibles ({name})
  estimates_note: El RAP es la proporción de todas las personas, y la FAP la de los casos, que explica la exposición.
  interval: Tipo de intervalo
  par: Riesgo atribuible (RAP)
  paf: Fracción atribuible (FAP)
  crude: Sin ajustar
  adjusted: Estandarizado por {variables}
  part: Parte debida a «{level}»
  posterior: Distribuciones a posteriori ({name})
  posterior_note: Las líneas discontinuas marcan el intervalo de credibilidad del {level} de la cifra sin ajustar.
  by_group: Fracción atribuible sin ajustar, global y en detalle ({name})
  earlier: Encuestas anteriores

explorer:
  title: Explorar los resultados
  attributable: Cifras atribuibles y evitables
  fractions: Fracciones agrupadas
  count: Número
  any: (cualquiera)
  status: "Filas mostradas: {shown} de {found}."
  more: Mostrar más filas
  cut: Esta página contiene las {shown} filas más generales y recientes de {total}; {file} las contiene todas.
  introduction: >-
    Elija qué quiere ver: los gráficos y el cuadro se actualizan. La dirección de la página conserva su selección, así
    que puede guardarla o compartirla.
  no_script: El explorador necesita JavaScript. El libro de cálculo y los archivos CSV contienen las mismas cifras.
  show: Mostrar como
  fraction: Proporción del desenlace
  share_of_all: Proporción de todas las causas
  pooled: Casos
  hint: >-
    Señale una barra, o llegue a ella con el tabulador y las flechas, para leer su intervalo. Selecciónela para ver
    abajo ese factor de riesgo.
  download: Descargar en CSV
  panels:
    ranking: Factores de riesgo
    trend: Evolución
    age: Por edad
    map: Mapa
    area: Por zona
    table: Las cifras mostradas
  what: "{measure} atribuibles a cada factor de riesgo"
  averted: "{measure} que evitaría el escenario «{scenario}»"
  no_value: Valor reservado o sin estimación

revisions:
  title: Revisiones desde la edición anterior
  lead: >-
    La edición anterior tiene la huella digital {fingerprint}. Cifras comparadas: {compared}. Cifras que cambiaron:
    {moved}.
  limits: "Cifras que no cambiaron, pero tienen otro intervalo: {count}."
  causes: Qué cambió entre las ediciones
  no_causes: No cambió ningún archivo de entrada, ajuste ni versión de los programas.
  what: Elemento
  inputs: Archivos de entrada
  settings: Configuración
  versions: Programas
  more: "Otros cambios: {count}"
  old: Edición anterior
  new: Esta edición
  figures: Las cifras que más cambiaron
  figure: Cifra
  outside: Fuera de su intervalo anterior
  "yes": Sí
  "no": "No"
  note: Las cifras de fractions.csv son fracciones agrupadas; los números y las tasas, ponderados por casos.

limitations:
  title: Limitaciones
  assumptions: Supuestos de las estimaciones
  synthetic:
    label: Datos sintéticos
    text: >-
      Este informe usa datos sintéticos, generados para ilustrar el método. Sus resultados no describen a ninguna
      población real.
  causal:
    label: Causa y efecto
    text: >-
      Cada riesgo relativo se toma como causal y libre de confusión. Si parte de la asociación tiene otra causa, la
      carga estará mal estimada.
  transport:
    label: Riesgos relativos de otros lugares
    text: >-
      Los riesgos relativos proceden de las fuentes que cita este informe. Se supone que valen en esta población, para la
      exposición tal como la mide la encuesta, y en todos los grupos a los que se aplican.
  timing:
    label: Temporalidad
    text: >-
      La exposición en el momento de la encuesta sustituye a la exposición pasada que causó la enfermedad actual. Un
      escenario muestra un estado estable en el que nada más cambia; no es un pronóstico.
  cross_section:
    label: Un solo momento
    text: >-
      Una tabla de exposición por enfermedad no muestra cuál vino primero, y las personas pueden cambiar sus hábitos al
      enfermar. La estandarización solo elimina la confusión por las variables indicadas.
  measurement:
    label: Medición y falta de respuesta
    text: >-
      No se corrigen los errores de medición ni los de la información autodeclarada. Se supone que las personas con
      valores faltantes se parecen a las demás de su grupo.
  counts:
    label: Datos de carga
    text: >-
      Las cifras de muertes y enfermedad se toman tal cual, con sus posibles fallos de registro o codificación. Quedan
      fuera los desenlaces que este informe no incluye, así que la carga total de un factor puede ser mayor.
  raised: Lo que señaló el análisis
  none: El análisis no generó ninguna nota ni advertencia.
  flags: Notas sobre los resultados
  flags_note: Entre paréntesis, cuántas filas del archivo llevan la nota en su columna «flags».
  flag: Nota
  meaning: Qué significa
  rows: Filas afectadas
  warnings: Advertencias sobre los datos de entrada
  warning: Advertencia
  where: Dónde
  more: y {count} más
  calibrated: >-
    La calibración corrige la exposición media para {risks}, y supone que todas las personas la declaran con el mismo
    error relativo. No se corrigen otros errores de medición. Se supone que las personas con valores faltantes se parecen a
    las demás de su grupo.
  redistributed: >-
    Las muertes mal definidas se reparten con reglas sencillas, que pueden no reflejar sus causas reales. Persisten las
    demás carencias de registro y codificación. Se omiten los desenlaces que este informe no incluye, así que la carga
    total de un factor de riesgo puede ser mayor.

methods:
  title: Métodos
  population_heading: Población y datos
  surveys: Las estimaciones se basan en datos de encuestas de {years}.
  groups: Los resultados se desglosan por {groups}. Quienes quedan fuera de estos niveles no forman parte de la población.
  many_levels: "{count} niveles"
  no_groups: Los resultados corresponden al conjunto de la población encuestada.
  condition: La población se limita a quienes cumplen la condición «{condition}».
  missing: Cada estimación incluye a las personas cuya exposición se conoce.
  missing_group: Si se desconoce el grupo de una persona, esta cuenta solo en el total de ese grupo.
  fractions_heading: Fracciones atribuibles
  definition: >-
    La fracción de impacto potencial (FIP) de un escenario es la proporción de casos que no ocurriría si la exposición
    fuera la del escenario. Compara el riesgo relativo medio de la población en el escenario con el observado.
  formula: FIP = 1 − riesgo relativo medio en el escenario ÷ riesgo relativo medio observado
  curves: >-
    La fracción atribuible poblacional (FAP) es el caso en que todos tienen la exposición de referencia, de modo que el
    numerador es 1. Las medias usan los ponderadores de la encuesta. Si no se indica otra forma, un riesgo relativo por
    cantidad de exposición se multiplica de nuevo con cada cantidad adicional más allá de la referencia. Las medias se
    estimaron así.
  estimators:
    empirical: Media ponderada del riesgo relativo de cada participante. No supone ninguna forma para la exposición.
    approximate: Desarrollo de segundo orden en torno a la exposición media, que solo requiere su media y su varianza.
    approximate_published: La aproximación tal como la publicaron Chan y colaboradores. Solo sirve para reproducir sus cifras.
    standard: Se ajusta una distribución a la media y la varianza de la exposición, y sobre ella se promedia el riesgo.
    mixture: >-
      Se separa la proporción de personas sin exposición, y a las demás se les ajusta una distribución: por máxima
      verosimilitud ponderada o, si solo hay resúmenes, a partir de su media y su varianza. La forma truncada no admite exposiciones por encima de un límite.
    kernel: El riesgo relativo se promedia sobre una versión suavizada de las exposiciones observadas.
    huber: Media robusta que limita el peso de los riesgos relativos extremos. Es un análisis de sensibilidad.
  burden_heading: De las fracciones a las cifras absolutas
  two_totals: >-
    En cada uno de los grupos más detallados que permiten los datos de carga, esta se multiplica por la fracción del
    grupo, y los productos se suman. Un total así está ponderado por casos. En cambio, una fracción agrupada trata a
    todas las personas como un solo grupo con un mismo riesgo basal. Ambos difieren cuando los grupos con más enfermedad
    están más, o menos, expuestos.
  rates: >-
    Las tasas estandarizadas ponderan las tasas de los tramos de edad de este informe con una población estándar,
    limitada a esas edades. Con tramos amplios queda en ellas parte del efecto de la edad.
  changes: >-
    Un cambio es la diferencia entre las cifras de dos encuestas, con encuestas independientes y riesgos relativos
    comunes. El método de Das Gupta lo divide en componentes.
  uncertainty_heading: Incertidumbre
  sources: >-
    Los intervalos del {level} combinan el error de muestreo de la encuesta, según su diseño, con el de los riesgos
    relativos publicados. Un mismo riesgo relativo sirve a muchos grupos y años, así que su error no se diluye al sumar.
  intervals:
    mover_skew: >-
      Cada estimación se recalcula en los límites de cada riesgo relativo, y esas distancias se combinan con el margen
      de error de la encuesta (método MOVER). Cuando unos pocos conglomerados desplazan la estimación hacia un lado,
      ese margen se amplía por ese lado. Los intervalos pueden ser asimétricos.
    mover: >-
      Cada estimación se recalcula en los límites de cada riesgo relativo, y esas distancias se combinan con el margen
      de error de la encuesta (método MOVER). Los intervalos pueden ser asimétricos.
    wald: Cada intervalo es la estimación más o menos un múltiplo de su error estándar (Wald).
    bootstrap: Los límites proceden de {draws} remuestras de Rao–Wu, cada una con riesgos relativos sorteados de nuevo.
    bayesian_bootstrap: >-
      Los límites proceden de {draws} réplicas de bootstrap bayesiano, cada una con riesgos relativos sorteados de nuevo.
    linear: Los límites proceden de una aproximación lineal de la fracción.
    loglinear: Los límites proceden de una aproximación lineal del logaritmo de uno menos la fracción.
    inverse: Se hallan los límites del riesgo relativo medio y se convierten en límites de la fracción.
    one2one: Los límites proceden de la fracción en los límites del riesgo relativo, más el error de la encuesta.
  burden_together: Si las cifras de carga tienen límites, se añade su error, que se supone común dentro de cada año.
  burden_independent: Si las cifras de carga tienen límites, se añaden sus errores, que se suponen independientes.
  left_out: >-
    Los intervalos no recogen los sesgos de la encuesta ni de los estudios de origen, ni las dudas sobre la exposición
    de referencia y la forma de la curva de riesgo.
  contingency_heading: Riesgo atribuible dentro de la encuesta
  contingency: >-
    El riesgo atribuible poblacional (RAP) es la proporción de personas enfermas en toda la población, menos esa
    proporción entre las no expuestas. Al dividirlo entre la primera se obtiene la fracción atribuible (FAP). Una cifra
    estandarizada hace la comparación dentro de cada estrato. Los intervalos son los siguientes.
  table_intervals:
    bayes: Cuantiles de colas iguales de la distribución a posteriori, con una a priori de Dirichlet sobre las celdas.
    bootstrap: Percentiles de tablas remuestreadas a partir de la observada.
    delta: Intervalo normal, con el error estándar de una aproximación lineal.
    jackknife: Intervalo normal, con el error estándar que resulta de excluir a una persona cada vez.
    logit: Intervalo de Leung y Kupper, construido en la escala logit.
    design: Intervalo que respeta los ponderadores, los estratos y los conglomerados de la encuesta.
  disclosure_heading: Confidencialidad y redondeo
  min_respondents: Se reserva toda cifra basada en menos de {count} participantes.
  min_count: Se reserva toda cifra basada en menos de {count} muertes o casos, salvo que no haya ninguno.
  secondary: Se reserva una segunda cifra cuando una resta revelaría la primera. Los totales las incluyen.
  rounding: >-
    Una cifra se señala como imprecisa si su error estándar supera el {share} de su valor. Las cifras se redondean
    aproximadamente al segundo dígito de su margen de error, así que las partes pueden no sumar el total.
    Una raya indica un valor reservado o inexistente.
  funding: Financiación
  evidence_heading: Evidencia y exposición
  contrasts_heading: Zonas y desigualdad
  left_out_with_constants: >-
    Los intervalos no recogen los sesgos de la encuesta ni de los estudios de origen. Solo recogen las dudas sobre la
    exposición de referencia y la forma de la curva de riesgo cuando una constante las expresa.
  strict: >-
    Todo recuento de muertes o casos de 1 a {most} se sustituyó por {value} antes de cualquier cálculo, de modo que ningún
    cuadro pueda revelarlo. Por eso los totales pueden diferir ligeramente de los oficiales.

study:
  samples: >-
    Cuando un año tiene varias encuestas, son de personas distintas, y cada una tiene su diseño y su error de muestreo.
  sample_table: La encuesta en que se basa cada factor de riesgo
  no_survey: Ninguna, pues sus fracciones vienen dadas
  exceptions:
    label: Personas con un riesgo relativo propio
    text: >-
      Para {risks}, algunas personas tienen un riesgo relativo fijo en lugar de la curva, sea cual sea su exposición. El
      cuadro de riesgos relativos indica quiénes son.
  given:
    label: Fracciones dadas
    text: >-
      Para {risks}, la fracción atribuible de al menos un desenlace viene dada y no se basa en ninguna encuesta. Es del
      100 % si la causa es totalmente atribuible. Ningún escenario modifica estas fracciones.
  curves:
    label: Curvas definidas por puntos
    text: >-
      Para {risks}, el riesgo relativo se interpola en escala logarítmica entre los puntos publicados, y es constante
      antes del primero y después del último.
  files:
    label: Evidencia tomada de tablas
    text: Para {risks}, los valores publicados se leyeron de archivos, que figuran en el anexo de procedencia.
  constants:
    label: Constantes
    text: >-
      Para {risks}, algunos parámetros son constantes, que figuran junto a los riesgos relativos. Si una tiene un
      intervalo o un rango, su error entra en todos los resultados que dependen de ella.
  split:
    label: Desglose de la carga
    text: >-
      Para {risks}, la carga se reparte entre tipos de personas, en proporción al exceso de riesgo de cada tipo. Cada
      persona cuenta en la primera categoría que le corresponde, así que las partes suman el total.
  calibration:
    label: Calibración
    text: >-
      Para {risks}, la exposición de todas las personas se multiplica por un mismo factor, de modo que la media de la
      población iguale una cifra conocida. Los intervalos tienen en cuenta el error de ese factor.
    table: Calibración de la exposición de la encuesta a una media conocida
    survey_mean: Media de la encuesta
    target: Media conocida
    coverage: Cobertura
    factor: Factor
    note: La cobertura es la media de la encuesta como proporción de la media conocida.
    sentence: >-
      La media de la encuesta, de {survey_mean}, equivale al {coverage} de la media conocida, de {target}, así que todas las
      exposiciones de este capítulo se multiplican por {factor}.
  own_method:
    label: Estimador elegido
    text: Los resultados para {risk} se basan en el método «{method}».
    bounds: Su distribución se limita al rango de {low} a {high}.
  joint:
    by_person: >-
      Cuando los factores de un conjunto se combinan persona por persona, se multiplican los riesgos relativos de cada
      participante, por lo que cuenta la forma en que coinciden en las mismas personas.
    independent: >-
      Cuando se supone que los factores de un conjunto son independientes dentro de cada grupo, la fracción conjunta es 1
      menos el producto de lo que cada uno deja sin atribuir. Así no se recoge su coincidencia en las mismas personas.
    mediation: Si un factor actúa a través de otro del conjunto, solo entra su parte directa.
  population_table: Los tamaños de la población proceden de una tabla.
  population_weights: Los tamaños de la población son las sumas de los ponderadores de la encuesta.
  population_sample: "Proceden de estas muestras: {samples}."
  redistribution:
    label: Causas mal definidas
    rule: de {sources} a {targets}
    text: >-
      Dentro de cada grupo, las muertes con códigos mal definidos de la CIE-10 se reparten entre otras causas en
      proporción a las muertes de estas, en este orden: {rules}. Los intervalos no recogen las dudas sobre estas reglas.
  years_lost:
    label: Años de vida perdidos
    text: >-
      Cada muerte cuenta por los años que quedan por vivir a esa edad según {table}, sin descuento ni ponderación por
      edad.
    gbd_2019: la tabla de vida de referencia del GBD 2019
    own: la tabla de vida de la propia población
    file: la tabla de vida del archivo {file}
    open_age: Se supone una edad media al morir de {age} años en el último tramo, que es abierto.
  all_causes:
    label: Proporción de todas las causas
    text: La cifra atribuible se divide entre la de todas las causas en las mismas edades y grupos.
  life_table:
    label: Esperanza de vida
    text: >-
      La tabla de vida abreviada de Chiang se calcula dos veces: con las tasas de mortalidad observadas, y con cada tasa
      reducida en la proporción de muertes atribuible a esa edad. Las tasas de las edades inferiores a las de este
      informe no cambian. Las muertes por todas las causas se consideran exactas.
  quality:
    table: Muertes por causas mal definidas
    all_causes: Total de muertes
    ill_defined: Mal definidas (R00–R99)
    share: Proporción
    moved: Redistribuidas
    not_moved: Sin redistribuir
    note: Tal como se registraron, antes de cualquier redistribución.
    moved_note: Se redistribuyen las muertes con los códigos que indican las reglas, que pueden no ser R00–R99.
  smoothing:
    label: Suavizado
    text: >-
      Un modelo de Fay–Herriot acerca el riesgo relativo medio de cada zona al del conjunto, tanto más cuanto mayor es
      el error de muestreo de la zona frente a la variación entre zonas. El modelo no tiene en cuenta qué zonas son
      vecinas, y su propio error forma parte de los intervalos.
  differences:
    label: Diferencias entre zonas
    text: >-
      La diferencia de cada zona con la cifra global tiene su propio intervalo, en el que se cancelan los errores que
      ambas comparten. No se ajusta por el número de comparaciones.
  indices:
    label: Índices de desigualdad
    text: >-
      Cada nivel se sitúa en el punto medio de su parte de la población ordenada, y se ajusta una recta por mínimos
      cuadrados, ponderada por esas partes. El índice de la pendiente es la pendiente de la recta. El índice relativo es
      su extremo menos desfavorecido dividido entre el más desfavorecido, y solo se da si ambos son positivos.

references:
  title: Referencias
  methods: Métodos
  ratios: Riesgos relativos
  data: Datos

inputs:
  title: Datos y muestra
  surveys: Las encuestas y su diseño
  design: Diseño
  summaries: Resúmenes publicados, sin registros individuales.
  simple: Registros individuales, tratados como una muestra aleatoria simple.
  complex: Registros individuales, con {features}.
  cycles: Se combinan {count} ciclos.
  features:
    weight: ponderadores
    strata: estratos
    psu: conglomerados
    fpc: corrección por población finita
    replicates: ponderadores de réplica
  sample: Registros de la encuesta leídos, excluidos y usados
  sample_note: Número de registros. Cada uno se cuenta en el primer motivo que le corresponde.
  burden_accounting: Carga leída, excluida y usada
  burden_accounting_note: Cifras absolutas, bajo la encuesta con la que se emparejan.
  columns:
    read: Leídos
    outside_population: Fuera de la población
    zero_weight: Ponderador cero
    missing_exposure: Valor faltante
    unknown_group: Grupo desconocido
    used: Usados
    redistributed: De ellos, redistribuidos
  ratios: Los riesgos relativos y sus fuentes
  ratios_note: Tal como se publicaron, con intervalos del 95 %.
  term: Se aplica a
  source: Fuente
  value: Valor
  per: Por {amount}
  per_unit: Por unidad
  per_less: Por {amount} menos
  per_doubling: Por duplicación
  at: En {amount}
  parameter: "{name} en {formula}"
  linear: lineal
  quadratic: una curva cuadrática
  formula: la fórmula
  given_fraction: La propia fracción atribuible
  per_tenfold: Por cada aumento de diez veces
  exception: En lugar de la curva
  constant: Constante
  uniform: "{name}, con igual probabilidad en todo el rango entre paréntesis"
  long_curve: En {last}, el último de {count} puntos desde {first}
  no_limits: Tal como se publicaron, sin intervalos.

gather:
  title: Lista de verificación GATHER
  lead: >-
    La declaración GATHER enumera 18 puntos que debe comunicar toda publicación de estimaciones de salud. El cuadro los
    resume. Algunos requieren información que solo tienen los autores.
  table: Dónde se trata cada punto en este informe
  item: Punto
  asks: Qué comunicar
  place: Dónde
  status: Estado
  reported: Incluido
  to_complete: Lo completan los autores
  to_supply: Lo aportan los autores
  items:
    1: Qué se estimó, para quién, dónde y cuándo
    2: Quién financió el trabajo
    3: Cómo se localizaron y obtuvieron los datos
    4: Qué datos se conservaron y cuáles se excluyeron
    5: Cada fuente de datos, con su población, método, años y tamaño
    6: Datos que pueden tener un sesgo importante
    7: Otros datos de entrada, con sus fuentes
    8: Los datos en archivos utilizables, o a quién pedirlos
    9: Un esquema del análisis
    10: Cada paso del análisis, con sus fórmulas
    11: Cómo se valoraron los modelos candidatos y se eligió uno
    12: Comprobaciones del modelo y análisis de sensibilidad
    13: Cómo se calculó la incertidumbre y qué deja fuera
    14: Dónde obtener el código
    15: Las estimaciones en archivos utilizables
    16: Una medida de la incertidumbre de cada estimación
    17: Los resultados frente a otra evidencia y a estimaciones anteriores
    18: Las limitaciones de las estimaciones

provenance:
  title: Procedencia
  lead: >-
    Esta edición se elaboró con el programa de código abierto burdenflow. Su huella digital identifica los datos, la
    configuración y el código en que se basa. El comando «burdenflow verify» coteja una copia con el archivo manifest.json,
    que registra una suma de verificación de cada entrada y cada salida.
  files: >-
    Los resultados se publican íntegros como archivos CSV en la carpeta «tables», descritos en datapackage.json. El
    libro report.xlsx contiene las mismas tablas, y la carpeta «figures», cada figura con sus datos.
  untranslated: "{count} textos no tenían traducción y aparecen en inglés."
  edition: Esta edición
  record: Dato
  value: Valor
  fingerprint: Huella digital
  code: Suma de verificación del código
  seed: Semilla aleatoria
  versions: Programas principales
  inputs: Los archivos de entrada
  inputs_note: Las sumas de verificación son los 16 primeros dígitos del SHA-256; manifest.json las da completas.
  path: Archivo
  source: Fuente
  licence: Licencia
  sha256: Verificación
  graph: Los pasos que produjeron esta edición
  graph_note: Cada recuadro es una regla del flujo de trabajo. Puede usar los resultados de las reglas cuyas flechas llevan a ella.
  reads: "{rule} lee de {rules}."
  retired: "{count} textos del catálogo de la institución ya no se usan y se han ignorado."

workbook:
  contents: Índice
  dictionary: Diccionario
  flags: Notas
  table: Tabla
  column: Columna
  rows: Filas
  meaning: Significado
  part: "{table} (parte)"
  cut: La hoja contiene solo las {shown} filas más generales y recientes. Todas están en {file}.
  left: Demasiado larga para una hoja. Véase {file}.
  reading: >-
    Las fracciones van de 0 a 1. El nivel «all» es un total, y el escenario «paf» elimina la exposición. Una celda vacía
    está reservada o no existe, y la columna «flags» explica por qué.
