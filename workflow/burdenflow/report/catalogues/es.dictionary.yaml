# Qué significa cada marca, tabla y columna. Los demás textos del informe están en es.yaml.

flags:
  no_people: {label: Sin participantes, text: nadie de este grupo tiene una exposición conocida.}
  not_applicable: {label: No aplica, text: el desenlace no corresponde a este grupo.}
  undefined:
    label: Indefinida
    text: el riesgo relativo medio es infinito o no es positivo, así que la fracción no existe.
  mean_clipped:
    label: Sin aproximación
    text: >-
      la exposición media cae donde la curva o el escenario son planos, así que la aproximación no informa. La clave
      «method» del factor de riesgo permite elegir otro estimador.
  risk_varies:
    label: Riesgo variable
    text: este método requiere una sola curva de riesgo y un solo escenario para todo el grupo.
  no_fit:
    label: Sin ajuste
    text: no pudo ajustarse una distribución, por haber pocas personas, exposiciones sin variación o valores negativos.
  no_aic:
    label: Sin AIC
    text: solo hay resúmenes, o el ajuste no admite un valor que sí se observó, como el 0.
  no_interval: {label: Sin intervalo, text: no pudieron calcularse los límites de esta estimación.}
  no_burden: {label: Sin carga, text: "el total es cero, así que no existe una proporción de él."}
  no_population:
    label: Sin tamaño de población
    text: sin el tamaño de la población no hay tasa, ni puede dividirse un cambio en componentes.
  withheld:
    label: Reservada
    text: la cifra se basa en muy pocos participantes, muertes o casos para publicarla. Los totales la incluyen.
  withheld_to_protect:
    label: Reservada junto con otra
    text: la cifra revelaría por resta otra que está reservada. Los totales la incluyen.
  few_psus:
    label: Pocos conglomerados
    text: la encuesta da aquí menos de 8 grados de libertad, así que el propio intervalo es incierto.
  heavy_tail:
    label: Cola pesada
    text: >-
      unas pocas personas muy expuestas concentran gran parte del riesgo, y el intervalo puede ser demasiado estrecho.
      Poner un tope al riesgo relativo, o bajar el que tenga, lo estabilizaría.
  risk_error_only:
    label: Error de muestreo no incluido
    text: el intervalo, si lo hay, refleja solo el error del riesgo relativo, así que es demasiado estrecho.
  no_risk_error:
    label: Riesgo relativo tomado como exacto
    text: el riesgo relativo no traía una medida de su error, así que ningún intervalo lo incluye.
  assumes_simple_sample:
    label: Se supone muestreo simple
    text: los resúmenes no dan error estándar ni efecto de diseño, y el intervalo puede ser demasiado estrecho.
  overlapping_surveys:
    label: Encuestas solapadas
    text: los dos periodos comparten participantes, pero el intervalo los trata como independientes.
  imprecise: {label: Imprecisa, text: el error es grande frente a la estimación. Úsese con cautela.}
  fitted_by_parts:
    label: Ajuste por partes
    text: >-
      el riesgo relativo difiere entre grupos, así que se ajustó una distribución en cada uno. Los parámetros de toda la
      población no son los que dan esta estimación.
  corner:
    label: Quiebre en la curva
    text: la curva de riesgo o el escenario se quiebran dentro del rango de exposición, y la aproximación puede ser mala.
  as_published:
    label: Tal como se publicó
    text: la fórmula original, cuyo resultado depende de la unidad. Solo sirve para reproducir ese artículo.
  sensitivity_only:
    label: Solo análisis de sensibilidad
    text: la media robusta subestima la fracción cuando los riesgos son asimétricos.
  missing_covariate:
    label: Personas excluidas
    text: les falta el valor de otra variable que la estimación necesita.
  borrowed:
    label: Fracción prestada
    text: un grupo sin personas encuestadas, o que la muestra no registra, tomó la fracción de un grupo más amplio.
  burden_wider:
    label: Carga de una población más amplia
    text: los datos de carga no pueden limitarse a la población estudiada, así que la cifra abarca a más personas que la fracción.
  suppressed_input:
    label: Dato suprimido en origen
    text: >-
      una cifra pequeña fue ocultada, en origen o por confidencialidad, y se usa el punto medio de su rango. Las
      tablas dan el rango que esto permite.
  survey_population:
    label: Población según la encuesta
    text: el tamaño de la población es la suma de los ponderadores de la encuesta, no una cifra oficial.
  odds_ratio:
    label: Razón de momios
    text: una razón de momios (odds ratio) sustituye al riesgo relativo, lo que exagera el efecto si el desenlace es común.
  odds_converted:
    label: Razón de momios convertida
    text: una razón de momios (odds ratio) publicada se convirtió en riesgo relativo, con un riesgo basal supuesto.
  hazard_ratio:
    label: Razón de riesgos instantáneos
    text: un hazard ratio sustituye al riesgo relativo. Ambos se parecen cuando el desenlace es poco frecuente.
  contrary_ratio:
    label: Razón contraria
    text: el riesgo relativo va contra la dirección declarada del factor, así que la fracción puede ser negativa.
  beyond_curve:
    label: Más allá de la curva
    text: algunas exposiciones superan el último punto de la curva publicada, donde el riesgo se mantiene constante.
  zero_cell: {label: Celda vacía, text: "una de las cifras de la tabla es cero, así que el intervalo es poco fiable."}
  no_unexposed:
    label: Nadie sin exposición
    text: el grupo, o uno de sus estratos, no tiene personas no expuestas con quienes comparar.
  no_cases: {label: Sin casos, text: "nadie está enfermo, así que no existe una proporción de casos."}
  undefined_draws:
    label: Réplicas indefinidas
    text: algunas tablas remuestreadas no dieron un valor, y quedaron fuera del intervalo.
  effective_sample:
    label: Muestra efectiva
    text: las cifras se reescalaron al tamaño de una muestra aleatoria simple con la misma precisión.
  ignores_design:
    label: Sin considerar el diseño
    text: el intervalo supone una muestra aleatoria simple, y esta encuesta no lo es, así que puede ser demasiado estrecho.
  looks_like_missing_code:
    label: Posible código de valor faltante
    text: un valor de exposición (entre paréntesis) está muy lejos del resto, y puede ser un código de «no sabe».
  looks_like_other_unit:
    label: Posible error de unidad
    text: el riesgo relativo típico (entre paréntesis) es inverosímil; la exposición y la razón pueden tener unidades distintas.
  mostly_capped:
    label: Mayoría por encima del tope
    text: la mayoría de las personas (su proporción va entre paréntesis) supera el tope; la unidad puede ser otra.
  often_missing:
    label: Exposición a menudo desconocida
    text: >-
      más de un tercio de las personas encuestadas, en total o en un grupo, no tiene una exposición conocida, y las
      demás podrían ser distintas.
  weights_no_population:
    label: Ponderadores sin población
    text: la suma de los ponderadores (entre paréntesis) no es el tamaño de una población, así que no hay tasas.
  lonely_psus:
    label: Estratos con un solo conglomerado
    text: estos estratos (su número va entre paréntesis) no muestran varianza propia, así que se suplió con una regla.
  missing_weights:
    label: Ponderadores faltantes
    text: los registros sin ponderador (su número va entre paréntesis) se tomaron como no muestreados.
  unmatched_rows:
    label: Registros sin pareja
    text: hay registros de un archivo unido (su número va entre paréntesis) que no figuran en el primero, y no se usaron.
  no_design:
    label: Sin diseño muestral
    text: no se indicaron ponderadores, estratos ni conglomerados, así que se supone una muestra aleatoria simple.
  jackknife_scale:
    label: Escala de jackknife supuesta
    text: no se indicó la escala de las réplicas, y se usó la de un diseño sin estratos (entre paréntesis).
  empty_level: {label: Nivel vacío, text: uno de los niveles declarados de un grupo o una exposición no contiene a nadie.}
  no_effect:
    label: Sin efecto
    text: el factor o el escenario no cambia el riesgo relativo de nadie; revise su referencia, su unidad y sus condiciones.
  outcome_without_burden:
    label: Desenlace sin carga
    text: los datos de carga no tienen cifras de esta medida para el desenlace, así que los totales lo omiten.
  group_without_burden:
    label: Grupo sin carga
    text: los datos de carga no se desglosan por este grupo, que por ello tiene fracciones pero no cifras absolutas.
  method_skipped: {label: Método omitido, text: un método solicitado no es aplicable a este factor de riesgo o encuesta.}
  no_survey_variance:
    label: Sin error de muestreo
    text: >-
      la muestra no presenta variación aquí, como cuando nadie está expuesto o todos proceden de un solo conglomerado.
      Se desconoce entonces el error de muestreo, y el intervalo es demasiado estrecho o no se da.
  small_cells:
    label: Grupos pequeños
    text: >-
      este total suma grupos con pocas personas encuestadas, por lo que queda subestimado. Se corrige con grupos más
      amplios o con el suavizado entre áreas (areas.smooth).
  method_changed:
    label: Cambio de método
    text: >-
      los dos años se estimaron con métodos distintos, así que el cambio puede deberse al método, en parte o por
      completo.
  weights_rescaled:
    label: Ponderaciones reescaladas
    text: >-
      las ponderaciones de un ciclo combinado se multiplicaron por un factor (entre paréntesis), para que cada ciclo
      cuente según su proporción.
  age_not_grouped:
    label: La edad no es un grupo
    text: >-
      la encuesta y los datos de carga registran la edad, pero los grupos no. Se aplica entonces una sola fracción a
      todas las edades, lo que puede dar un error grande. Añada la edad a los grupos.
  population_mismatch:
    label: Población distinta de la de la encuesta
    text: >-
      la tabla de población se aleja mucho de la suma de las ponderaciones de la encuesta (su cociente figura entre
      paréntesis). Si la tabla está en miles, indique su escala con scale.
  small_counts_solvable:
    label: Los recuentos omitidos pueden deducirse
    text: >-
      algunos recuentos pequeños (su número figura entre paréntesis) se omiten, pero podrían deducirse a partir de los
      totales y las fracciones. Para impedirlo, active disclosure.strict.
  no_relative_index:
    label: Sin índice relativo
    text: la recta ajustada no es mayor que cero en ambos extremos, así que su cociente carece de sentido.
  scenario_not_applied:
    label: Escenario no aplicado a todas las causas
    text: >-
      una causa cuya fracción viene dada no tiene una exposición que el escenario pueda cambiar, así que esta cifra la
      excluye.
  area_not_surveyed:
    label: Área no encuestada
    text: >-
      no se encuestó a nadie en esta área, así que toma las cifras nacionales de cada edad y sexo, con un intervalo
      más amplio.
  joint_loses_people:
    label: El conjunto excluye a muchas personas
    text: >-
      a muchas personas encuestadas (su proporción figura entre paréntesis) les falta alguna exposición del conjunto y
      quedan excluidas. Con «assume: independent», cada factor de riesgo usa a todas las personas que lo tienen
      medido.
  population_from_sample:
    label: Población tomada de una muestra
    text: ninguna tabla da el tamaño de la población, así que procede de esta muestra.
  taken_as_zero:
    label: Se tomó como cero
    text: >-
      una tabla de conteos no tiene nada para este código o estas personas, o sus partes no alcanzan su total. Lo
      ausente se tomó como 0. Compruebe que el archivo no sea un extracto.
  summed_unread:
    label: Suma sobre una columna
    text: >-
      “tally” sumó las filas de esta columna. Elija algunas con “select”, o ponga la columna en “sum_over” si desea la
      suma.
  incomplete_year:
    label: El año parece incompleto
    text: >-
      el archivo tiene muchas menos filas para este año que para otro. Pueden ser solo registros tardíos. Use el
      archivo de este año.
  no_life_table:
    label: Sin esperanza de vida
    text: >-
      la esperanza de vida requiere las muertes por todas las causas y una tabla de al menos 5000 personas, ambas en
      grupos quinquenales desde los 0 hasta los 80 años o más.
  counts_need_method:
    label: Cifras vacías
    text: >-
      la aproximación no da una fracción en algún grupo, así que los totales que lo incluyen quedan vacíos. Asigne
      otro estimador al factor de riesgo con su clave «method», como standard_normal o standard_gamma.
  large_calibration:
    label: Factor de calibración elevado
    text: >-
      la media conocida es muchas veces mayor o menor que la de la encuesta (el factor figura entre paréntesis), así
      que podrían estar en unidades distintas.
  where_cuts_cell:
    label: Condición dentro de un grupo de edad
    text: >-
      un factor de riesgo del conjunto solo se aplica a algunas edades de un grupo, y la cifra conjunta lo reparte por
      todo el grupo. Puede ser entonces menor que la de ese factor por sí solo. Ponga un corte de edad en ese punto.
  split_unknown:
    label: Parte de un desglose desconocida
    text: >-
      se desconoce una condición del desglose para este número de encuestados expuestos. Se considera no cumplida, y
      su carga pasa a una parte posterior.

tables:
  fractions: Fracciones atribuibles y evitables según cada método. Los totales agrupan a las personas.
  attributable: Cifras atribuibles y evitables. Los totales suman los grupos, por lo que están ponderados por casos.
  shapley: Parte de cada factor de riesgo en la cifra atribuible de un conjunto.
  rates: Cifras atribuibles y evitables por cien mil personas.
  changes: Cambios de las cifras entre encuestas, y sus cuatro componentes.
  contingency: Riesgo y fracción atribuibles a partir de tablas de exposición por enfermedad.
  contingency_counts: Participantes con y sin la enfermedad, por exposición.
  contingency_posterior: Densidades a posteriori del riesgo y la fracción atribuibles.
  exposures: Exposiciones medias y prevalencia de cada nivel.
  fits: Las distribuciones ajustadas a las exposiciones.
  bounds: La menor y la mayor fracción posibles con la media, la varianza y el rango de la exposición.
  histograms: La distribución ponderada de cada exposición.
  densities: Las densidades de las distribuciones ajustadas.
  truncation: La fracción atribuible según el límite en que se trunca una distribución ajustada.
  sensitivity_exposure: La distribución de la exposición, observada y en cada escenario.
  sensitivity_parameter: La fracción con otros valores del riesgo relativo.
  sensitivity_leave_out: La fracción al excluir participantes al azar.
  sensitivity_scenarios: La fracción en cada escenario scale · x + shift.
  sample: Destino de cada registro de la encuesta.
  burden_accounting: Destino de la carga leída.
  relative_risks: Los riesgos relativos publicados y sus fuentes.
  notes: Advertencias sobre los datos de entrada.
  risk_curves: Cada riesgo relativo como curva sobre el rango habitual de la exposición.
  split: La carga atribuible a cada parte de la población, como quienes beben poco o mucho.
  life_expectancy: >-
    La esperanza de vida al nacer y los años que añadiría eliminar un factor de riesgo o aplicar un escenario.
  inequality: Los índices de desigualdad de la pendiente y relativo.
  gradients: >-
    Cada nivel de privación con su rango, su cifra y la recta ajustada en la que se basan los índices de desigualdad.
  areas: Cuánto difiere cada área del total nacional.
  calibration: El factor que ajusta cada exposición calibrada a su media conocida.
  smoothing: Cuánto se apoya la estimación de cada área en la nacional.
  joint_blocks: >-
    Qué factores de riesgo de un conjunto se combinan persona a persona y cuáles se suponen independientes.
  cause_quality: Las muertes de causa mal definida y las que se repartieron entre otras causas.

columns:
  group: El nivel de este grupo, o «all» para su total.
  year: El año o periodo de la encuesta.
  from_year: La encuesta anterior.
  to_year: La encuesta posterior.
  burden_year: El año de las cifras de carga.
  risk: El factor de riesgo, o el conjunto de factores.
  joint: El conjunto de factores.
  analysis: El análisis de exposición por enfermedad.
  outcome: La enfermedad o causa de muerte; «all» abarca los desenlaces propios del factor.
  scenario: El escenario; «paf» elimina la exposición.
  measure: La medida de carga, por ejemplo las muertes.
  fractions.measure: La medida a la que se limita el riesgo relativo, o «all».
  bounds.measure: La medida a la que se limita el riesgo relativo, o «all».
  relative_risks.measure: La medida a la que se limita el riesgo relativo, o «all».
  contingency.measure: «par» para el riesgo atribuible, «paf» para la fracción atribuible.
  contingency_posterior.measure: «par» para el riesgo atribuible, «paf» para la fracción atribuible.
  method: El estimador.
  contingency.method: El tipo de intervalo.
  standard: La población estándar, o «crude» para la tasa bruta.
  level: El nivel de la exposición, o «all» para la exposición en conjunto.
  adjusted_for: Las variables por las que se estandariza, o «none».
  variable: La variable que mide la exposición.
  n: El número de participantes.
  estimate: La fracción, donde 1 es el 100 %.
  relative_risks.estimate: El valor publicado.
  se: El error estándar.
  se_survey: El error estándar debido solo a la encuesta.
  se_risk: El error estándar debido solo a los riesgos relativos.
  se_burden: El error estándar debido solo a las cifras de carga.
  lower: El límite inferior del intervalo.
  upper: El límite superior del intervalo.
  bounds.lower: La menor fracción posible.
  bounds.upper: La mayor fracción posible.
  sensitivity_leave_out.lower: El percentil 2,5 de las exclusiones al azar.
  sensitivity_leave_out.upper: El percentil 97,5 de las exclusiones al azar.
  df: Los grados de libertad de la encuesta.
  interval: El método del intervalo.
  flags: Lo que debe saberse de la fila, como notas separadas por punto y coma.
  total: La carga de estos desenlaces por cualquier causa, atribuible o no.
  total_min: El menor total que permiten los datos suprimidos.
  total_max: El mayor total que permiten los datos suprimidos.
  attributable: La cifra que causa el factor de riesgo, o que evita el escenario.
  fraction: La cifra atribuible como proporción del total.
  fraction_lower: El límite inferior de esa proporción.
  fraction_upper: El límite superior de esa proporción.
  share: La proporción ponderada de personas.
  shapley.share: La proporción de la cifra conjunta que corresponde al factor.
  population: El número de personas de la población.
  rate: La cifra atribuible o evitable por cien mil personas.
  change: La cifra posterior menos la anterior.
  population_growth: La parte del cambio debida al tamaño de la población.
  ageing: La parte del cambio debida a la estructura de la población.
  exposure: La parte del cambio debida a la exposición.
  underlying_rates: La parte del cambio debida a las tasas que habría sin la exposición.
  undefined_draws: El número de réplicas que no dieron un valor.
  ill: Participantes con la enfermedad.
  well: Participantes sin la enfermedad.
  x: La exposición.
  contingency_posterior.x: El valor de la medida.
  density: La densidad de probabilidad.
  mean: La media ponderada; para un nivel, su prevalencia.
  sensitivity_leave_out.mean: La fracción media de las exclusiones al azar.
  sd: La desviación estándar.
  family: La familia de distribuciones.
  parameter_1: El nombre del primer parámetro.
  value_1: El valor del primer parámetro.
  parameter_2: El nombre del segundo parámetro.
  value_2: El valor del segundo parámetro.
  zero_share: La proporción ponderada de personas sin exposición.
  truncate_at: La mayor exposición que admite la distribución ajustada.
  aic: El criterio de información de Akaike.
  kolmogorov: La mayor distancia entre la distribución acumulada ajustada y la observada.
  range_min: La menor exposición considerada.
  range_max: La mayor exposición considerada.
  bin_from: Dónde empieza el tramo.
  bin_to: Dónde termina el tramo.
  standard_errors: Cuántos errores estándar se desplazaron los parámetros del riesgo.
  ratio: El riesgo relativo así desplazado.
  ratio_type: "El tipo de razón: risk, odds o hazard."
  removed: El número de participantes excluidos.
  scale: Lo que multiplica la exposición.
  shift: Lo que después se suma a la exposición.
  read: Cuánto se leyó.
  outside_population: Cuánto quedó fuera de la población.
  zero_weight: Registros con ponderador cero.
  missing_exposure: Registros cuya exposición se desconoce.
  used: Cuánto se usó.
  unknown_population: De los que quedan fuera de la población, los registros en que se desconoce su condición.
  missing_group: De los usados, los registros cuyo grupo se desconoce.
  missing_covariate: De los usados, los registros sin otra variable que alguna estimación necesita.
  unknown_group: Carga cuya edad u otro grupo se desconoce.
  applies_to: A quién se aplica el riesgo relativo.
  term: El nivel, punto o parámetro.
  form: La forma de la curva de riesgo.
  per: La cantidad de exposición a la que corresponde la razón.
  source: La publicación.
  subject: A qué se refiere la advertencia.
  flag: La advertencia.
  value: El número que acompaña a la advertencia.
  rr: El riesgo relativo.
  risk_curves.measure: La medida a la que se limita el riesgo relativo, o «all».
  share_of_all: La cifra atribuible como proporción de la carga por todas las causas.
  share_of_all_lower: El límite inferior de la proporción de todas las causas.
  share_of_all_upper: El límite superior de la proporción de todas las causas.
  part: La parte de la población; «other» no cumple ninguna condición y «not_split» reúne las fracciones dadas.
  expectancy: La esperanza de vida al nacer, en años.
  gain: Los años que ganaría la esperanza de vida.
  inequality.group: El grupo cuyos niveles van de mayor a menor privación.
  gradients.group: El grupo cuyos niveles van de mayor a menor privación.
  quantity: «fraction» para la fracción atribuible y «rate» para la tasa atribuible por 100 000.
  index: >-
    «sii» es el extremo de menor privación menos el de mayor privación; «rii» es el primero dividido por el segundo.
  inequality.estimate: El valor del índice.
  gradients.estimate: La fracción o la tasa del nivel.
  areas.estimate: La fracción o la tasa del área.
  rank: El punto medio de la posición del nivel en la población, de 0 (mayor privación) a 1.
  fitted: La recta ajustada en el rango del nivel.
  national: La cifra del conjunto de las áreas.
  difference: La cifra del área menos la nacional. El error estándar y los límites son los de esta diferencia.
  survey_mean: La exposición media en la encuesta, antes de calibrar.
  target: La exposición media conocida.
  factor: El número por el que se multiplica la exposición de cada persona.
  coverage: La media de la encuesta como proporción de la conocida.
  area: El área.
  national_weight: Cuánto se apoya la estimación en la nacional, de 0 (nada) a 1 (por completo).
  block: >-
    Los factores de riesgo con el mismo número se combinan persona a persona. Los bloques se suponen independientes.
  sample: La muestra en la que se basan las cifras, cuando un año tiene varias.
  redistributed: De lo utilizado, cuánto procede de causas mal definidas.
  all_causes: La carga por todas las causas del archivo.
  ill_defined: La carga con una causa entre R00 y R99.
  cause_quality.share: La carga mal definida como proporción del total.
  moved: La carga que se repartió entre otras causas.
  not_moved: La carga que no pudo repartirse, porque las causas de destino no tenían ninguna en su grupo.
