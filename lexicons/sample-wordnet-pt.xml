<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE LexicalResource SYSTEM "http://globalwordnet.github.io/schemas/WN-LMF-1.1.dtd">
<!-- A small model-labelled wordnet of everyday Portuguese, to try `lexforge expand` offline. -->
<LexicalResource xmlns:dc="https://globalwordnet.github.io/schemas/dc/">
<Lexicon id="sample-pt" label="lexforge sample (model-labelled)" language="pt" email="" license="CC BY-SA 4.0" version="1.0">
  <LexicalEntry id="w1"><Lemma writtenForm="entidade" partOfSpeech="n"/><Sense id="w1-entidade" synset="entidade"/></LexicalEntry>
  <LexicalEntry id="w2"><Lemma writtenForm="ser vivo" partOfSpeech="n"/><Sense id="w2-servivo" synset="servivo"/></LexicalEntry>
  <LexicalEntry id="w3"><Lemma writtenForm="objeto" partOfSpeech="n"/><Sense id="w3-objeto" synset="objeto"/></LexicalEntry>
  <LexicalEntry id="w4"><Lemma writtenForm="coisa" partOfSpeech="n"/><Sense id="w4-objeto" synset="objeto"/></LexicalEntry>
  <LexicalEntry id="w5"><Lemma writtenForm="pessoa" partOfSpeech="n"/><Sense id="w5-pessoa" synset="pessoa"/></LexicalEntry>
  <LexicalEntry id="w6"><Lemma writtenForm="indivíduo" partOfSpeech="n"/><Sense id="w6-pessoa" synset="pessoa"/></LexicalEntry>
  <LexicalEntry id="w7"><Lemma writtenForm="familiar" partOfSpeech="n"/><Sense id="w7-familiar" synset="familiar"/></LexicalEntry>
  <LexicalEntry id="w8"><Lemma writtenForm="parente" partOfSpeech="n"/><Sense id="w8-familiar" synset="familiar"/></LexicalEntry>
  <LexicalEntry id="w9"><Lemma writtenForm="pai" partOfSpeech="n"/><Sense id="w9-pai" synset="pai"/></LexicalEntry>
  <LexicalEntry id="w10"><Lemma writtenForm="papá" partOfSpeech="n"/><Sense id="w10-pai" synset="pai"/></LexicalEntry>
  <LexicalEntry id="w11"><Lemma writtenForm="mãe" partOfSpeech="n"/><Sense id="w11-mae" synset="mae"/></LexicalEntry>
  <LexicalEntry id="w12"><Lemma writtenForm="mamã" partOfSpeech="n"/><Sense id="w12-mae" synset="mae"/></LexicalEntry>
  <LexicalEntry id="w13"><Lemma writtenForm="avô" partOfSpeech="n"/><Sense id="w13-avo_m" synset="avo_m"/></LexicalEntry>
  <LexicalEntry id="w14"><Lemma writtenForm="avó" partOfSpeech="n"/><Sense id="w14-avo_f" synset="avo_f"/></LexicalEntry>
  <LexicalEntry id="w15"><Lemma writtenForm="filho" partOfSpeech="n"/><Sense id="w15-filho" synset="filho"/></LexicalEntry>
  <LexicalEntry id="w16"><Lemma writtenForm="primogénito" partOfSpeech="n"/><Sense id="w16-primogenito" synset="primogenito"/></LexicalEntry>
  <LexicalEntry id="w17"><Lemma writtenForm="irmão" partOfSpeech="n"/><Sense id="w17-irmao" synset="irmao"/></LexicalEntry>
  <LexicalEntry id="w18"><Lemma writtenForm="mano" partOfSpeech="n"/><Sense id="w18-irmao" synset="irmao"/></LexicalEntry>
  <LexicalEntry id="w19"><Lemma writtenForm="criança" partOfSpeech="n"/><Sense id="w19-crianca" synset="crianca"/></LexicalEntry>
  <LexicalEntry id="w20"><Lemma writtenForm="miúdo" partOfSpeech="n"/><Sense id="w20-crianca" synset="crianca"/></LexicalEntry>
  <LexicalEntry id="w21"><Lemma writtenForm="bebé" partOfSpeech="n"/><Sense id="w21-bebe" synset="bebe"/></LexicalEntry>
  <LexicalEntry id="w22"><Lemma writtenForm="menino" partOfSpeech="n"/><Sense id="w22-menino" synset="menino"/></LexicalEntry>
  <LexicalEntry id="w23"><Lemma writtenForm="rapaz" partOfSpeech="n"/><Sense id="w23-menino" synset="menino"/></LexicalEntry>
  <LexicalEntry id="w24"><Lemma writtenForm="garoto" partOfSpeech="n"/><Sense id="w24-menino" synset="menino"/></LexicalEntry>
  <LexicalEntry id="w25"><Lemma writtenForm="menina" partOfSpeech="n"/><Sense id="w25-menina" synset="menina"/></LexicalEntry>
  <LexicalEntry id="w26"><Lemma writtenForm="rapariga" partOfSpeech="n"/><Sense id="w26-menina" synset="menina"/></LexicalEntry>
  <LexicalEntry id="w27"><Lemma writtenForm="homem" partOfSpeech="n"/><Sense id="w27-homem" synset="homem"/></LexicalEntry>
  <LexicalEntry id="w28"><Lemma writtenForm="mulher" partOfSpeech="n"/><Sense id="w28-mulher" synset="mulher"/></LexicalEntry>
  <LexicalEntry id="w29"><Lemma writtenForm="senhora" partOfSpeech="n"/><Sense id="w29-mulher" synset="mulher"/></LexicalEntry>
  <LexicalEntry id="w30"><Lemma writtenForm="amigo" partOfSpeech="n"/><Sense id="w30-amigo" synset="amigo"/></LexicalEntry>
  <LexicalEntry id="w31"><Lemma writtenForm="companheiro" partOfSpeech="n"/><Sense id="w31-amigo" synset="amigo"/></LexicalEntry>
  <LexicalEntry id="w32"><Lemma writtenForm="inimigo" partOfSpeech="n"/><Sense id="w32-inimigo" synset="inimigo"/></LexicalEntry>
  <LexicalEntry id="w33"><Lemma writtenForm="trabalhador" partOfSpeech="n"/><Sense id="w33-trabalhador" synset="trabalhador"/></LexicalEntry>
  <LexicalEntry id="w34"><Lemma writtenForm="professor" partOfSpeech="n"/><Sense id="w34-professor" synset="professor"/></LexicalEntry>
  <LexicalEntry id="w35"><Lemma writtenForm="docente" partOfSpeech="n"/><Sense id="w35-professor" synset="professor"/></LexicalEntry>
  <LexicalEntry id="w36"><Lemma writtenForm="catedrático" partOfSpeech="n"/><Sense id="w36-catedratico" synset="catedratico"/></LexicalEntry>
  <LexicalEntry id="w37"><Lemma writtenForm="aluno" partOfSpeech="n"/><Sense id="w37-aluno" synset="aluno"/></LexicalEntry>
  <LexicalEntry id="w38"><Lemma writtenForm="estudante" partOfSpeech="n"/><Sense id="w38-aluno" synset="aluno"/></LexicalEntry>
  <LexicalEntry id="w39"><Lemma writtenForm="médico" partOfSpeech="n"/><Sense id="w39-medico" synset="medico"/></LexicalEntry>
  <LexicalEntry id="w40"><Lemma writtenForm="doutor" partOfSpeech="n"/><Sense id="w40-medico" synset="medico"/><Sense id="w40-doutorado" synset="doutorado"/></LexicalEntry>
  <LexicalEntry id="w41"><Lemma writtenForm="pediatra" partOfSpeech="n"/><Sense id="w41-pediatra" synset="pediatra"/></LexicalEntry>
  <LexicalEntry id="w42"><Lemma writtenForm="cirurgião" partOfSpeech="n"/><Sense id="w42-cirurgiao" synset="cirurgiao"/></LexicalEntry>
  <LexicalEntry id="w43"><Lemma writtenForm="doutorado" partOfSpeech="n"/><Sense id="w43-doutorado" synset="doutorado"/></LexicalEntry>
  <LexicalEntry id="w44"><Lemma writtenForm="doente" partOfSpeech="n"/><Sense id="w44-paciente" synset="paciente"/></LexicalEntry>
  <LexicalEntry id="w45"><Lemma writtenForm="paciente" partOfSpeech="n"/><Sense id="w45-paciente" synset="paciente"/></LexicalEntry>
  <LexicalEntry id="w46"><Lemma writtenForm="animal" partOfSpeech="n"/><Sense id="w46-animal" synset="animal"/></LexicalEntry>
  <LexicalEntry id="w47"><Lemma writtenForm="bicho" partOfSpeech="n"/><Sense id="w47-animal" synset="animal"/></LexicalEntry>
  <LexicalEntry id="w48"><Lemma writtenForm="mamífero" partOfSpeech="n"/><Sense id="w48-mamifero" synset="mamifero"/></LexicalEntry>
  <LexicalEntry id="w49"><Lemma writtenForm="cão" partOfSpeech="n"/><Sense id="w49-cao" synset="cao"/></LexicalEntry>
  <LexicalEntry id="w50"><Lemma writtenForm="cachorro" partOfSpeech="n"/><Sense id="w50-cao" synset="cao"/><Sense id="w50-cachorroq" synset="cachorroq"/></LexicalEntry>
  <LexicalEntry id="w51"><Lemma writtenForm="caniche" partOfSpeech="n"/><Sense id="w51-caniche" synset="caniche"/></LexicalEntry>
  <LexicalEntry id="w52"><Lemma writtenForm="galgo" partOfSpeech="n"/><Sense id="w52-galgo" synset="galgo"/></LexicalEntry>
  <LexicalEntry id="w53"><Lemma writtenForm="gato" partOfSpeech="n"/><Sense id="w53-gato" synset="gato"/></LexicalEntry>
  <LexicalEntry id="w54"><Lemma writtenForm="bichano" partOfSpeech="n"/><Sense id="w54-gato" synset="gato"/></LexicalEntry>
  <LexicalEntry id="w55"><Lemma writtenForm="vaca" partOfSpeech="n"/><Sense id="w55-vaca" synset="vaca"/></LexicalEntry>
  <LexicalEntry id="w56"><Lemma writtenForm="cavalo" partOfSpeech="n"/><Sense id="w56-cavalo" synset="cavalo"/></LexicalEntry>
  <LexicalEntry id="w57"><Lemma writtenForm="peixe" partOfSpeech="n"/><Sense id="w57-peixe" synset="peixe"/></LexicalEntry>
  <LexicalEntry id="w58"><Lemma writtenForm="sardinha" partOfSpeech="n"/><Sense id="w58-sardinha" synset="sardinha"/></LexicalEntry>
  <LexicalEntry id="w59"><Lemma writtenForm="bacalhau" partOfSpeech="n"/><Sense id="w59-bacalhau" synset="bacalhau"/></LexicalEntry>
  <LexicalEntry id="w60"><Lemma writtenForm="atum" partOfSpeech="n"/><Sense id="w60-atum" synset="atum"/></LexicalEntry>
  <LexicalEntry id="w61"><Lemma writtenForm="ave" partOfSpeech="n"/><Sense id="w61-ave" synset="ave"/></LexicalEntry>
  <LexicalEntry id="w62"><Lemma writtenForm="pássaro" partOfSpeech="n"/><Sense id="w62-ave" synset="ave"/></LexicalEntry>
  <LexicalEntry id="w63"><Lemma writtenForm="pardal" partOfSpeech="n"/><Sense id="w63-pardal" synset="pardal"/></LexicalEntry>
  <LexicalEntry id="w64"><Lemma writtenForm="planta" partOfSpeech="n"/><Sense id="w64-planta" synset="planta"/></LexicalEntry>
  <LexicalEntry id="w65"><Lemma writtenForm="árvore" partOfSpeech="n"/><Sense id="w65-arvore" synset="arvore"/></LexicalEntry>
  <LexicalEntry id="w66"><Lemma writtenForm="macieira" partOfSpeech="n"/><Sense id="w66-macieira" synset="macieira"/></LexicalEntry>
  <LexicalEntry id="w67"><Lemma writtenForm="laranjeira" partOfSpeech="n"/><Sense id="w67-laranjeira" synset="laranjeira"/></LexicalEntry>
  <LexicalEntry id="w68"><Lemma writtenForm="carvalho" partOfSpeech="n"/><Sense id="w68-carvalho" synset="carvalho"/></LexicalEntry>
  <LexicalEntry id="w69"><Lemma writtenForm="flor" partOfSpeech="n"/><Sense id="w69-flor" synset="flor"/></LexicalEntry>
  <LexicalEntry id="w70"><Lemma writtenForm="rosa" partOfSpeech="n"/><Sense id="w70-rosa" synset="rosa"/></LexicalEntry>
  <LexicalEntry id="w71"><Lemma writtenForm="tulipa" partOfSpeech="n"/><Sense id="w71-tulipa" synset="tulipa"/></LexicalEntry>
  <LexicalEntry id="w72"><Lemma writtenForm="alimento" partOfSpeech="n"/><Sense id="w72-alimento" synset="alimento"/></LexicalEntry>
  <LexicalEntry id="w73"><Lemma writtenForm="comida" partOfSpeech="n"/><Sense id="w73-alimento" synset="alimento"/></LexicalEntry>
  <LexicalEntry id="w74"><Lemma writtenForm="fruta" partOfSpeech="n"/><Sense id="w74-fruta" synset="fruta"/></LexicalEntry>
  <LexicalEntry id="w75"><Lemma writtenForm="fruto" partOfSpeech="n"/><Sense id="w75-fruta" synset="fruta"/></LexicalEntry>
  <LexicalEntry id="w76"><Lemma writtenForm="maçã" partOfSpeech="n"/><Sense id="w76-maca" synset="maca"/></LexicalEntry>
  <LexicalEntry id="w77"><Lemma writtenForm="laranja" partOfSpeech="n"/><Sense id="w77-laranja" synset="laranja"/></LexicalEntry>
  <LexicalEntry id="w78"><Lemma writtenForm="banana" partOfSpeech="n"/><Sense id="w78-banana" synset="banana"/></LexicalEntry>
  <LexicalEntry id="w79"><Lemma writtenForm="pão" partOfSpeech="n"/><Sense id="w79-pao" synset="pao"/></LexicalEntry>
  <LexicalEntry id="w80"><Lemma writtenForm="broa" partOfSpeech="n"/><Sense id="w80-broa" synset="broa"/></LexicalEntry>
  <LexicalEntry id="w81"><Lemma writtenForm="cachorro-quente" partOfSpeech="n"/><Sense id="w81-cachorroq" synset="cachorroq"/></LexicalEntry>
  <LexicalEntry id="w82"><Lemma writtenForm="bebida" partOfSpeech="n"/><Sense id="w82-bebida" synset="bebida"/></LexicalEntry>
  <LexicalEntry id="w83"><Lemma writtenForm="água" partOfSpeech="n"/><Sense id="w83-agua" synset="agua"/></LexicalEntry>
  <LexicalEntry id="w84"><Lemma writtenForm="leite" partOfSpeech="n"/><Sense id="w84-leite" synset="leite"/></LexicalEntry>
  <LexicalEntry id="w85"><Lemma writtenForm="café" partOfSpeech="n"/><Sense id="w85-cafe" synset="cafe"/></LexicalEntry>
  <LexicalEntry id="w86"><Lemma writtenForm="móvel" partOfSpeech="n"/><Sense id="w86-movel" synset="movel"/></LexicalEntry>
  <LexicalEntry id="w87"><Lemma writtenForm="mobília" partOfSpeech="n"/><Sense id="w87-movel" synset="movel"/></LexicalEntry>
  <LexicalEntry id="w88"><Lemma writtenForm="mobiliário" partOfSpeech="n"/><Sense id="w88-movel" synset="movel"/></LexicalEntry>
  <LexicalEntry id="w89"><Lemma writtenForm="mesa" partOfSpeech="n"/><Sense id="w89-mesa" synset="mesa"/></LexicalEntry>
  <LexicalEntry id="w90"><Lemma writtenForm="cadeira" partOfSpeech="n"/><Sense id="w90-cadeira" synset="cadeira"/><Sense id="w90-disciplina" synset="disciplina"/></LexicalEntry>
  <LexicalEntry id="w91"><Lemma writtenForm="poltrona" partOfSpeech="n"/><Sense id="w91-poltrona" synset="poltrona"/></LexicalEntry>
  <LexicalEntry id="w92"><Lemma writtenForm="cadeirão" partOfSpeech="n"/><Sense id="w92-poltrona" synset="poltrona"/></LexicalEntry>
  <LexicalEntry id="w93"><Lemma writtenForm="cama" partOfSpeech="n"/><Sense id="w93-cama" synset="cama"/></LexicalEntry>
  <LexicalEntry id="w94"><Lemma writtenForm="leito" partOfSpeech="n"/><Sense id="w94-cama" synset="cama"/></LexicalEntry>
  <LexicalEntry id="w95"><Lemma writtenForm="berço" partOfSpeech="n"/><Sense id="w95-berco" synset="berco"/></LexicalEntry>
  <LexicalEntry id="w96"><Lemma writtenForm="beliche" partOfSpeech="n"/><Sense id="w96-beliche" synset="beliche"/></LexicalEntry>
  <LexicalEntry id="w97"><Lemma writtenForm="armário" partOfSpeech="n"/><Sense id="w97-armario" synset="armario"/></LexicalEntry>
  <LexicalEntry id="w98"><Lemma writtenForm="edifício" partOfSpeech="n"/><Sense id="w98-edificio" synset="edificio"/></LexicalEntry>
  <LexicalEntry id="w99"><Lemma writtenForm="prédio" partOfSpeech="n"/><Sense id="w99-edificio" synset="edificio"/></LexicalEntry>
  <LexicalEntry id="w100"><Lemma writtenForm="casa" partOfSpeech="n"/><Sense id="w100-casa" synset="casa"/></LexicalEntry>
  <LexicalEntry id="w101"><Lemma writtenForm="habitação" partOfSpeech="n"/><Sense id="w101-casa" synset="casa"/></LexicalEntry>
  <LexicalEntry id="w102"><Lemma writtenForm="residência" partOfSpeech="n"/><Sense id="w102-casa" synset="casa"/></LexicalEntry>
  <LexicalEntry id="w103"><Lemma writtenForm="lar" partOfSpeech="n"/><Sense id="w103-casa" synset="casa"/></LexicalEntry>
  <LexicalEntry id="w104"><Lemma writtenForm="vivenda" partOfSpeech="n"/><Sense id="w104-vivenda" synset="vivenda"/></LexicalEntry>
  <LexicalEntry id="w105"><Lemma writtenForm="moradia" partOfSpeech="n"/><Sense id="w105-vivenda" synset="vivenda"/></LexicalEntry>
  <LexicalEntry id="w106"><Lemma writtenForm="porta" partOfSpeech="n"/><Sense id="w106-porta" synset="porta"/></LexicalEntry>
  <LexicalEntry id="w107"><Lemma writtenForm="portão" partOfSpeech="n"/><Sense id="w107-portao" synset="portao"/></LexicalEntry>
  <LexicalEntry id="w108"><Lemma writtenForm="janela" partOfSpeech="n"/><Sense id="w108-janela" synset="janela"/></LexicalEntry>
  <LexicalEntry id="w109"><Lemma writtenForm="sala" partOfSpeech="n"/><Sense id="w109-sala" synset="sala"/></LexicalEntry>
  <LexicalEntry id="w110"><Lemma writtenForm="escola" partOfSpeech="n"/><Sense id="w110-escola" synset="escola"/></LexicalEntry>
  <LexicalEntry id="w111"><Lemma writtenForm="colégio" partOfSpeech="n"/><Sense id="w111-escola" synset="escola"/></LexicalEntry>
  <LexicalEntry id="w112"><Lemma writtenForm="liceu" partOfSpeech="n"/><Sense id="w112-liceu" synset="liceu"/></LexicalEntry>
  <LexicalEntry id="w113"><Lemma writtenForm="hospital" partOfSpeech="n"/><Sense id="w113-hospital" synset="hospital"/></LexicalEntry>
  <LexicalEntry id="w114"><Lemma writtenForm="maternidade" partOfSpeech="n"/><Sense id="w114-maternidade" synset="maternidade"/></LexicalEntry>
  <LexicalEntry id="w115"><Lemma writtenForm="veículo" partOfSpeech="n"/><Sense id="w115-veiculo" synset="veiculo"/></LexicalEntry>
  <LexicalEntry id="w116"><Lemma writtenForm="carro" partOfSpeech="n"/><Sense id="w116-carro" synset="carro"/></LexicalEntry>
  <LexicalEntry id="w117"><Lemma writtenForm="automóvel" partOfSpeech="n"/><Sense id="w117-carro" synset="carro"/></LexicalEntry>
  <LexicalEntry id="w118"><Lemma writtenForm="viatura" partOfSpeech="n"/><Sense id="w118-carro" synset="carro"/></LexicalEntry>
  <LexicalEntry id="w119"><Lemma writtenForm="táxi" partOfSpeech="n"/><Sense id="w119-taxi" synset="taxi"/></LexicalEntry>
  <LexicalEntry id="w120"><Lemma writtenForm="autocarro" partOfSpeech="n"/><Sense id="w120-autocarro" synset="autocarro"/></LexicalEntry>
  <LexicalEntry id="w121"><Lemma writtenForm="camioneta" partOfSpeech="n"/><Sense id="w121-autocarro" synset="autocarro"/></LexicalEntry>
  <LexicalEntry id="w122"><Lemma writtenForm="livro" partOfSpeech="n"/><Sense id="w122-livro" synset="livro"/></LexicalEntry>
  <LexicalEntry id="w123"><Lemma writtenForm="dicionário" partOfSpeech="n"/><Sense id="w123-dicionario" synset="dicionario"/></LexicalEntry>
  <LexicalEntry id="w124"><Lemma writtenForm="manual" partOfSpeech="n"/><Sense id="w124-manual" synset="manual"/></LexicalEntry>
  <LexicalEntry id="w125"><Lemma writtenForm="disciplina" partOfSpeech="n"/><Sense id="w125-disciplina" synset="disciplina"/></LexicalEntry>
  <LexicalEntry id="w126"><Lemma writtenForm="língua" partOfSpeech="n"/><Sense id="w126-lingua" synset="lingua"/><Sense id="w126-linguab" synset="linguab"/></LexicalEntry>
  <LexicalEntry id="w127"><Lemma writtenForm="idioma" partOfSpeech="n"/><Sense id="w127-lingua" synset="lingua"/></LexicalEntry>
  <LexicalEntry id="w128"><Lemma writtenForm="saúde" partOfSpeech="n"/><Sense id="w128-saude" synset="saude"/></LexicalEntry>
  <LexicalEntry id="w129"><Lemma writtenForm="doença" partOfSpeech="n"/><Sense id="w129-doenca" synset="doenca"/></LexicalEntry>
  <LexicalEntry id="w130"><Lemma writtenForm="enfermidade" partOfSpeech="n"/><Sense id="w130-doenca" synset="doenca"/></LexicalEntry>
  <LexicalEntry id="w131"><Lemma writtenForm="gripe" partOfSpeech="n"/><Sense id="w131-gripe" synset="gripe"/></LexicalEntry>
  <LexicalEntry id="w132"><Lemma writtenForm="nascimento" partOfSpeech="n"/><Sense id="w132-nascimento" synset="nascimento"><SenseRelation relType="derivation" target="w141-nascer"/></Sense></LexicalEntry>
  <LexicalEntry id="w133"><Lemma writtenForm="trabalho" partOfSpeech="n"/><Sense id="w133-trabalho" synset="trabalho"><SenseRelation relType="derivation" target="w144-trabalhar"/></Sense></LexicalEntry>
  <LexicalEntry id="w134"><Lemma writtenForm="ensino" partOfSpeech="n"/><Sense id="w134-ensino" synset="ensino"><SenseRelation relType="derivation" target="w145-ensinar"/></Sense></LexicalEntry>
  <LexicalEntry id="w135"><Lemma writtenForm="ajuda" partOfSpeech="n"/><Sense id="w135-ajuda" synset="ajuda"><SenseRelation relType="derivation" target="w150-ajudar"/></Sense></LexicalEntry>
  <LexicalEntry id="w136"><Lemma writtenForm="auxílio" partOfSpeech="n"/><Sense id="w136-ajuda" synset="ajuda"/></LexicalEntry>
  <LexicalEntry id="w137"><Lemma writtenForm="compra" partOfSpeech="n"/><Sense id="w137-compra" synset="compra"><SenseRelation relType="derivation" target="w156-comprar"/></Sense></LexicalEntry>
  <LexicalEntry id="w138"><Lemma writtenForm="conversa" partOfSpeech="n"/><Sense id="w138-conversa" synset="conversa"><SenseRelation relType="derivation" target="w164-conversar"/></Sense></LexicalEntry>
  <LexicalEntry id="w139"><Lemma writtenForm="diálogo" partOfSpeech="n"/><Sense id="w139-conversa" synset="conversa"/></LexicalEntry>
  <LexicalEntry id="w140"><Lemma writtenForm="choro" partOfSpeech="n"/><Sense id="w140-choro" synset="choro"><SenseRelation relType="derivation" target="w166-chorar"/></Sense></LexicalEntry>
  <LexicalEntry id="w141"><Lemma writtenForm="nascer" partOfSpeech="v"/><Sense id="w141-nascer" synset="nascer"/></LexicalEntry>
  <LexicalEntry id="w142"><Lemma writtenForm="morrer" partOfSpeech="v"/><Sense id="w142-morrer" synset="morrer"/></LexicalEntry>
  <LexicalEntry id="w143"><Lemma writtenForm="falecer" partOfSpeech="v"/><Sense id="w143-morrer" synset="morrer"/></LexicalEntry>
  <LexicalEntry id="w144"><Lemma writtenForm="trabalhar" partOfSpeech="v"/><Sense id="w144-trabalhar" synset="trabalhar"/></LexicalEntry>
  <LexicalEntry id="w145"><Lemma writtenForm="ensinar" partOfSpeech="v"/><Sense id="w145-ensinar" synset="ensinar"/></LexicalEntry>
  <LexicalEntry id="w146"><Lemma writtenForm="lecionar" partOfSpeech="v"/><Sense id="w146-ensinar" synset="ensinar"/></LexicalEntry>
  <LexicalEntry id="w147"><Lemma writtenForm="aprender" partOfSpeech="v"/><Sense id="w147-aprender" synset="aprender"/></LexicalEntry>
  <LexicalEntry id="w148"><Lemma writtenForm="explicar" partOfSpeech="v"/><Sense id="w148-explicar" synset="explicar"/></LexicalEntry>
  <LexicalEntry id="w149"><Lemma writtenForm="esclarecer" partOfSpeech="v"/><Sense id="w149-explicar" synset="explicar"/></LexicalEntry>
  <LexicalEntry id="w150"><Lemma writtenForm="ajudar" partOfSpeech="v"/><Sense id="w150-ajudar" synset="ajudar"/></LexicalEntry>
  <LexicalEntry id="w151"><Lemma writtenForm="auxiliar" partOfSpeech="v"/><Sense id="w151-ajudar" synset="ajudar"/></LexicalEntry>
  <LexicalEntry id="w152"><Lemma writtenForm="começar" partOfSpeech="v"/><Sense id="w152-comecar" synset="comecar"/></LexicalEntry>
  <LexicalEntry id="w153"><Lemma writtenForm="iniciar" partOfSpeech="v"/><Sense id="w153-comecar" synset="comecar"/></LexicalEntry>
  <LexicalEntry id="w154"><Lemma writtenForm="acabar" partOfSpeech="v"/><Sense id="w154-acabar" synset="acabar"/></LexicalEntry>
  <LexicalEntry id="w155"><Lemma writtenForm="terminar" partOfSpeech="v"/><Sense id="w155-acabar" synset="acabar"/></LexicalEntry>
  <LexicalEntry id="w156"><Lemma writtenForm="comprar" partOfSpeech="v"/><Sense id="w156-comprar" synset="comprar"/></LexicalEntry>
  <LexicalEntry id="w157"><Lemma writtenForm="adquirir" partOfSpeech="v"/><Sense id="w157-comprar" synset="comprar"/></LexicalEntry>
  <LexicalEntry id="w158"><Lemma writtenForm="vender" partOfSpeech="v"/><Sense id="w158-vender" synset="vender"/></LexicalEntry>
  <LexicalEntry id="w159"><Lemma writtenForm="comer" partOfSpeech="v"/><Sense id="w159-comer" synset="comer"/></LexicalEntry>
  <LexicalEntry id="w160"><Lemma writtenForm="devorar" partOfSpeech="v"/><Sense id="w160-devorar" synset="devorar"/></LexicalEntry>
  <LexicalEntry id="w161"><Lemma writtenForm="falar" partOfSpeech="v"/><Sense id="w161-falar" synset="falar"/></LexicalEntry>
  <LexicalEntry id="w162"><Lemma writtenForm="sussurrar" partOfSpeech="v"/><Sense id="w162-sussurrar" synset="sussurrar"/></LexicalEntry>
  <LexicalEntry id="w163"><Lemma writtenForm="murmurar" partOfSpeech="v"/><Sense id="w163-sussurrar" synset="sussurrar"/></LexicalEntry>
  <LexicalEntry id="w164"><Lemma writtenForm="conversar" partOfSpeech="v"/><Sense id="w164-conversar" synset="conversar"/></LexicalEntry>
  <LexicalEntry id="w165"><Lemma writtenForm="dialogar" partOfSpeech="v"/><Sense id="w165-conversar" synset="conversar"/></LexicalEntry>
  <LexicalEntry id="w166"><Lemma writtenForm="chorar" partOfSpeech="v"/><Sense id="w166-chorar" synset="chorar"/></LexicalEntry>
  <LexicalEntry id="w167"><Lemma writtenForm="esperar" partOfSpeech="v"/><Sense id="w167-esperar" synset="esperar"/></LexicalEntry>
  <LexicalEntry id="w168"><Lemma writtenForm="aguardar" partOfSpeech="v"/><Sense id="w168-esperar" synset="esperar"/></LexicalEntry>
  <LexicalEntry id="w169"><Lemma writtenForm="precisar" partOfSpeech="v"/><Sense id="w169-precisar" synset="precisar"/></LexicalEntry>
  <LexicalEntry id="w170"><Lemma writtenForm="necessitar" partOfSpeech="v"/><Sense id="w170-precisar" synset="precisar"/></LexicalEntry>
  <LexicalEntry id="w171"><Lemma writtenForm="conduzir" partOfSpeech="v"/><Sense id="w171-conduzir" synset="conduzir"/></LexicalEntry>
  <LexicalEntry id="w172"><Lemma writtenForm="guiar" partOfSpeech="v"/><Sense id="w172-conduzir" synset="conduzir"/></LexicalEntry>
  <LexicalEntry id="w173"><Lemma writtenForm="feliz" partOfSpeech="a"/><Sense id="w173-feliz" synset="feliz"/></LexicalEntry>
  <LexicalEntry id="w174"><Lemma writtenForm="contente" partOfSpeech="a"/><Sense id="w174-feliz" synset="feliz"/></LexicalEntry>
  <LexicalEntry id="w175"><Lemma writtenForm="alegre" partOfSpeech="a"/><Sense id="w175-feliz" synset="feliz"/></LexicalEntry>
  <LexicalEntry id="w176"><Lemma writtenForm="triste" partOfSpeech="a"/><Sense id="w176-triste" synset="triste"/></LexicalEntry>
  <LexicalEntry id="w177"><Lemma writtenForm="infeliz" partOfSpeech="a"/><Sense id="w177-triste" synset="triste"/></LexicalEntry>
  <LexicalEntry id="w178"><Lemma writtenForm="bonito" partOfSpeech="a"/><Sense id="w178-bonito" synset="bonito"/></LexicalEntry>
  <LexicalEntry id="w179"><Lemma writtenForm="belo" partOfSpeech="a"/><Sense id="w179-bonito" synset="bonito"/></LexicalEntry>
  <LexicalEntry id="w180"><Lemma writtenForm="lindo" partOfSpeech="a"/><Sense id="w180-bonito" synset="bonito"/></LexicalEntry>
  <LexicalEntry id="w181"><Lemma writtenForm="feio" partOfSpeech="a"/><Sense id="w181-feio" synset="feio"/></LexicalEntry>
  <LexicalEntry id="w182"><Lemma writtenForm="doente" partOfSpeech="a"/><Sense id="w182-doente" synset="doente"/></LexicalEntry>
  <LexicalEntry id="w183"><Lemma writtenForm="enfermo" partOfSpeech="a"/><Sense id="w183-doente" synset="doente"/></LexicalEntry>
  <LexicalEntry id="w184"><Lemma writtenForm="saudável" partOfSpeech="a"/><Sense id="w184-saudavel" synset="saudavel"/></LexicalEntry>
  <LexicalEntry id="w185"><Lemma writtenForm="grande" partOfSpeech="a"/><Sense id="w185-grande" synset="grande"/></LexicalEntry>
  <LexicalEntry id="w186"><Lemma writtenForm="enorme" partOfSpeech="a"/><Sense id="w186-enorme" synset="enorme"/></LexicalEntry>
  <LexicalEntry id="w187"><Lemma writtenForm="pequeno" partOfSpeech="a"/><Sense id="w187-pequeno" synset="pequeno"/></LexicalEntry>
  <LexicalEntry id="w188"><Lemma writtenForm="vermelho" partOfSpeech="a"/><Sense id="w188-vermelho" synset="vermelho"/></LexicalEntry>
  <LexicalEntry id="w189"><Lemma writtenForm="encarnado" partOfSpeech="a"/><Sense id="w189-vermelho" synset="vermelho"/></LexicalEntry>
  <Synset id="entidade" ili="" partOfSpeech="n" lexfile="noun.Tops"/>
  <Synset id="servivo" ili="" partOfSpeech="n" lexfile="noun.Tops"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="objeto" ili="" partOfSpeech="n" lexfile="noun.Tops"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="pessoa" ili="" partOfSpeech="n" lexfile="noun.Tops"><SynsetRelation relType="hypernym" target="servivo"/></Synset>
  <Synset id="familiar" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="pessoa"/></Synset>
  <Synset id="pai" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="familiar"/><SynsetRelation relType="antonym" target="mae"/></Synset>
  <Synset id="mae" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="familiar"/></Synset>
  <Synset id="avo_m" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="familiar"/><SynsetRelation relType="antonym" target="avo_f"/></Synset>
  <Synset id="avo_f" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="familiar"/></Synset>
  <Synset id="filho" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="familiar"/></Synset>
  <Synset id="primogenito" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="filho"/></Synset>
  <Synset id="irmao" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="familiar"/></Synset>
  <Synset id="crianca" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="pessoa"/></Synset>
  <Synset id="bebe" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="crianca"/></Synset>
  <Synset id="menino" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="crianca"/><SynsetRelation relType="antonym" target="menina"/></Synset>
  <Synset id="menina" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="crianca"/></Synset>
  <Synset id="homem" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="pessoa"/><SynsetRelation relType="antonym" target="mulher"/></Synset>
  <Synset id="mulher" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="pessoa"/></Synset>
  <Synset id="amigo" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="pessoa"/><SynsetRelation relType="antonym" target="inimigo"/></Synset>
  <Synset id="inimigo" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="pessoa"/></Synset>
  <Synset id="trabalhador" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="pessoa"/></Synset>
  <Synset id="professor" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="trabalhador"/></Synset>
  <Synset id="catedratico" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="professor"/></Synset>
  <Synset id="aluno" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="pessoa"/></Synset>
  <Synset id="medico" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="trabalhador"/></Synset>
  <Synset id="pediatra" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="medico"/></Synset>
  <Synset id="cirurgiao" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="medico"/></Synset>
  <Synset id="doutorado" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="pessoa"/></Synset>
  <Synset id="paciente" ili="" partOfSpeech="n" lexfile="noun.person"><SynsetRelation relType="hypernym" target="pessoa"/></Synset>
  <Synset id="animal" ili="" partOfSpeech="n" lexfile="noun.Tops"><SynsetRelation relType="hypernym" target="servivo"/></Synset>
  <Synset id="mamifero" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="animal"/></Synset>
  <Synset id="cao" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="mamifero"/></Synset>
  <Synset id="caniche" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="cao"/></Synset>
  <Synset id="galgo" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="cao"/></Synset>
  <Synset id="gato" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="mamifero"/></Synset>
  <Synset id="vaca" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="mamifero"/></Synset>
  <Synset id="cavalo" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="mamifero"/></Synset>
  <Synset id="peixe" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="animal"/></Synset>
  <Synset id="sardinha" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="peixe"/></Synset>
  <Synset id="bacalhau" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="peixe"/></Synset>
  <Synset id="atum" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="peixe"/></Synset>
  <Synset id="ave" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="animal"/></Synset>
  <Synset id="pardal" ili="" partOfSpeech="n" lexfile="noun.animal"><SynsetRelation relType="hypernym" target="ave"/></Synset>
  <Synset id="planta" ili="" partOfSpeech="n" lexfile="noun.Tops"><SynsetRelation relType="hypernym" target="servivo"/></Synset>
  <Synset id="arvore" ili="" partOfSpeech="n" lexfile="noun.plant"><SynsetRelation relType="hypernym" target="planta"/></Synset>
  <Synset id="macieira" ili="" partOfSpeech="n" lexfile="noun.plant"><SynsetRelation relType="hypernym" target="arvore"/><SynsetRelation relType="mero_part" target="maca"/></Synset>
  <Synset id="laranjeira" ili="" partOfSpeech="n" lexfile="noun.plant"><SynsetRelation relType="hypernym" target="arvore"/><SynsetRelation relType="mero_part" target="laranja"/></Synset>
  <Synset id="carvalho" ili="" partOfSpeech="n" lexfile="noun.plant"><SynsetRelation relType="hypernym" target="arvore"/></Synset>
  <Synset id="flor" ili="" partOfSpeech="n" lexfile="noun.plant"><SynsetRelation relType="hypernym" target="planta"/></Synset>
  <Synset id="rosa" ili="" partOfSpeech="n" lexfile="noun.plant"><SynsetRelation relType="hypernym" target="flor"/></Synset>
  <Synset id="tulipa" ili="" partOfSpeech="n" lexfile="noun.plant"><SynsetRelation relType="hypernym" target="flor"/></Synset>
  <Synset id="alimento" ili="" partOfSpeech="n" lexfile="noun.Tops"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="fruta" ili="" partOfSpeech="n" lexfile="noun.food"><SynsetRelation relType="hypernym" target="alimento"/></Synset>
  <Synset id="maca" ili="" partOfSpeech="n" lexfile="noun.food"><SynsetRelation relType="hypernym" target="fruta"/></Synset>
  <Synset id="laranja" ili="" partOfSpeech="n" lexfile="noun.food"><SynsetRelation relType="hypernym" target="fruta"/></Synset>
  <Synset id="banana" ili="" partOfSpeech="n" lexfile="noun.food"><SynsetRelation relType="hypernym" target="fruta"/></Synset>
  <Synset id="pao" ili="" partOfSpeech="n" lexfile="noun.food"><SynsetRelation relType="hypernym" target="alimento"/></Synset>
  <Synset id="broa" ili="" partOfSpeech="n" lexfile="noun.food"><SynsetRelation relType="hypernym" target="pao"/></Synset>
  <Synset id="cachorroq" ili="" partOfSpeech="n" lexfile="noun.food"><SynsetRelation relType="hypernym" target="alimento"/></Synset>
  <Synset id="bebida" ili="" partOfSpeech="n" lexfile="noun.food"><SynsetRelation relType="hypernym" target="alimento"/></Synset>
  <Synset id="agua" ili="" partOfSpeech="n" lexfile="noun.food"><SynsetRelation relType="hypernym" target="bebida"/></Synset>
  <Synset id="leite" ili="" partOfSpeech="n" lexfile="noun.food"><SynsetRelation relType="hypernym" target="bebida"/></Synset>
  <Synset id="cafe" ili="" partOfSpeech="n" lexfile="noun.food"><SynsetRelation relType="hypernym" target="bebida"/></Synset>
  <Synset id="movel" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="objeto"/></Synset>
  <Synset id="mesa" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="movel"/></Synset>
  <Synset id="cadeira" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="movel"/></Synset>
  <Synset id="poltrona" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="cadeira"/></Synset>
  <Synset id="cama" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="movel"/></Synset>
  <Synset id="berco" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="cama"/></Synset>
  <Synset id="beliche" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="cama"/></Synset>
  <Synset id="armario" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="movel"/></Synset>
  <Synset id="edificio" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="objeto"/></Synset>
  <Synset id="casa" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="edificio"/><SynsetRelation relType="mero_part" target="porta"/><SynsetRelation relType="mero_part" target="janela"/><SynsetRelation relType="mero_part" target="sala"/></Synset>
  <Synset id="vivenda" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="casa"/></Synset>
  <Synset id="porta" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="objeto"/></Synset>
  <Synset id="portao" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="porta"/></Synset>
  <Synset id="janela" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="objeto"/></Synset>
  <Synset id="sala" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="objeto"/></Synset>
  <Synset id="escola" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="edificio"/></Synset>
  <Synset id="liceu" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="escola"/></Synset>
  <Synset id="hospital" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="edificio"/></Synset>
  <Synset id="maternidade" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="hospital"/></Synset>
  <Synset id="veiculo" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="objeto"/></Synset>
  <Synset id="carro" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="veiculo"/></Synset>
  <Synset id="taxi" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="carro"/></Synset>
  <Synset id="autocarro" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="veiculo"/></Synset>
  <Synset id="livro" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="objeto"/></Synset>
  <Synset id="dicionario" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="livro"/></Synset>
  <Synset id="manual" ili="" partOfSpeech="n" lexfile="noun.artifact"><SynsetRelation relType="hypernym" target="livro"/></Synset>
  <Synset id="disciplina" ili="" partOfSpeech="n" lexfile="noun.cognition"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="lingua" ili="" partOfSpeech="n" lexfile="noun.communication"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="linguab" ili="" partOfSpeech="n" lexfile="noun.body"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="saude" ili="" partOfSpeech="n" lexfile="noun.state"><SynsetRelation relType="hypernym" target="entidade"/><SynsetRelation relType="antonym" target="doenca"/></Synset>
  <Synset id="doenca" ili="" partOfSpeech="n" lexfile="noun.state"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="gripe" ili="" partOfSpeech="n" lexfile="noun.state"><SynsetRelation relType="hypernym" target="doenca"/></Synset>
  <Synset id="nascimento" ili="" partOfSpeech="n" lexfile="noun.event"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="trabalho" ili="" partOfSpeech="n" lexfile="noun.act"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="ensino" ili="" partOfSpeech="n" lexfile="noun.act"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="ajuda" ili="" partOfSpeech="n" lexfile="noun.act"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="compra" ili="" partOfSpeech="n" lexfile="noun.act"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="conversa" ili="" partOfSpeech="n" lexfile="noun.communication"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="choro" ili="" partOfSpeech="n" lexfile="noun.act"><SynsetRelation relType="hypernym" target="entidade"/></Synset>
  <Synset id="nascer" ili="" partOfSpeech="v" lexfile="verb.change"><SynsetRelation relType="antonym" target="morrer"/></Synset>
  <Synset id="morrer" ili="" partOfSpeech="v" lexfile="verb.change"/>
  <Synset id="trabalhar" ili="" partOfSpeech="v" lexfile="verb.social"/>
  <Synset id="ensinar" ili="" partOfSpeech="v" lexfile="verb.communication"><SynsetRelation relType="antonym" target="aprender"/></Synset>
  <Synset id="aprender" ili="" partOfSpeech="v" lexfile="verb.cognition"/>
  <Synset id="explicar" ili="" partOfSpeech="v" lexfile="verb.communication"/>
  <Synset id="ajudar" ili="" partOfSpeech="v" lexfile="verb.social"/>
  <Synset id="comecar" ili="" partOfSpeech="v" lexfile="verb.change"><SynsetRelation relType="antonym" target="acabar"/></Synset>
  <Synset id="acabar" ili="" partOfSpeech="v" lexfile="verb.change"/>
  <Synset id="comprar" ili="" partOfSpeech="v" lexfile="verb.possession"><SynsetRelation relType="antonym" target="vender"/></Synset>
  <Synset id="vender" ili="" partOfSpeech="v" lexfile="verb.possession"/>
  <Synset id="comer" ili="" partOfSpeech="v" lexfile="verb.consumption"/>
  <Synset id="devorar" ili="" partOfSpeech="v" lexfile="verb.consumption"><SynsetRelation relType="hypernym" target="comer"/></Synset>
  <Synset id="falar" ili="" partOfSpeech="v" lexfile="verb.communication"/>
  <Synset id="sussurrar" ili="" partOfSpeech="v" lexfile="verb.communication"><SynsetRelation relType="hypernym" target="falar"/></Synset>
  <Synset id="conversar" ili="" partOfSpeech="v" lexfile="verb.communication"/>
  <Synset id="chorar" ili="" partOfSpeech="v" lexfile="verb.body"/>
  <Synset id="esperar" ili="" partOfSpeech="v" lexfile="verb.stative"/>
  <Synset id="precisar" ili="" partOfSpeech="v" lexfile="verb.stative"/>
  <Synset id="conduzir" ili="" partOfSpeech="v" lexfile="verb.motion"/>
  <Synset id="feliz" ili="" partOfSpeech="a" lexfile="adj.all"><SynsetRelation relType="antonym" target="triste"/></Synset>
  <Synset id="triste" ili="" partOfSpeech="a" lexfile="adj.all"/>
  <Synset id="bonito" ili="" partOfSpeech="a" lexfile="adj.all"><SynsetRelation relType="antonym" target="feio"/></Synset>
  <Synset id="feio" ili="" partOfSpeech="a" lexfile="adj.all"/>
  <Synset id="doente" ili="" partOfSpeech="a" lexfile="adj.all"><SynsetRelation relType="antonym" target="saudavel"/></Synset>
  <Synset id="saudavel" ili="" partOfSpeech="a" lexfile="adj.all"/>
  <Synset id="grande" ili="" partOfSpeech="a" lexfile="adj.all"><SynsetRelation relType="antonym" target="pequeno"/></Synset>
  <Synset id="enorme" ili="" partOfSpeech="a" lexfile="adj.all"><SynsetRelation relType="similar" target="grande"/></Synset>
  <Synset id="pequeno" ili="" partOfSpeech="a" lexfile="adj.all"/>
  <Synset id="vermelho" ili="" partOfSpeech="a" lexfile="adj.all"/>
</Lexicon>
</LexicalResource>
