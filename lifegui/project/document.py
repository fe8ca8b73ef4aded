"""A project: materials, oscillograms and analyses. Every edit makes a new one."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from lifegui.analyses.contract.kind import Inputs, Kind, Load
from lifegui.analyses.contract.result import REVISION, Result
from lifegui.materials.records import Material
from lifegui.notices import Remedy
from lifegui.schema import Model, validated
from lifegui.signals.oscillogram import Oscillogram


@dataclass(frozen=True, eq=False)
class Analysis:
    """`material` and `oscillogram` are keys of other items."""

    kind: Kind
    name: str
    settings: Model
    material: str | None = None
    oscillogram: str | None = None
    load: Load | None = None
    result: Result | None = None

    @property
    def links(self) -> list[str]:
        return self.load.links() if self.load else []

    def rekeyed(self, keys: Mapping[str, str]) -> "Analysis":
        return replace(
            self,
            material=keys.get(self.material or ""),
            oscillogram=keys.get(self.oscillogram or "", self.oscillogram),
            load=self.load and self.load.relinked(keys),
        )


Item = Material | Oscillogram | Analysis
T = TypeVar("T", Material, Oscillogram, Analysis)


def new_key() -> str:
    return secrets.token_hex(6)


@dataclass(frozen=True, eq=False)
class Project:
    items: Mapping[str, Item] = field(default_factory=dict)

    def all(self, item_type: type[T]) -> dict[str, T]:
        return {key: item for key, item in self.items.items() if isinstance(item, item_type)}

    def get(self, item_type: type[T], key: str | None) -> T | None:
        item = self.items.get(key or "")
        return item if isinstance(item, item_type) else None

    def analysis(self, key: str) -> Analysis:
        return self.all(Analysis)[key]

    def with_item(self, key: str, item: Item) -> "Project":
        return Project({**self.items, key: item})

    def without(self, key: str) -> "Project":
        """Analyses that used the item keep its key, so that they say what they lack."""
        return Project({other: item for other, item in self.items.items() if other != key})

    def renamed(self, key: str, name: str) -> "Project":
        item = self.items[key]
        if isinstance(item, Material):
            return self.with_item(key, item.model_copy(update={"name": name}))
        return self.with_item(key, replace(item, name=name))

    def unused_name(self, wanted: str, item_type: type[Item]) -> str:
        taken = {item.name for item in self.items.values() if isinstance(item, item_type)}
        candidates = (f"{wanted} ({n})" if n > 1 else wanted for n in range(1, len(taken) + 2))
        return next(name for name in candidates if name not in taken)

    def users_of(self, key: str) -> list[Analysis]:
        return [
            a for a in self.all(Analysis).values() if key in (a.material, a.oscillogram, *a.links)
        ]

    def depends_on(self, key: str) -> list[str]:
        """The analysis and every item that its result draws on."""
        analysis = self.analysis(key)
        own = filter(None, (key, analysis.material, analysis.oscillogram))
        return [
            *own,
            *(
                k
                for link in analysis.links
                if link in self.linkable()
                for k in self.depends_on(link)
            ),
        ]

    def linkable(self) -> dict[str, Analysis]:
        return {key: item for key, item in self.all(Analysis).items() if item.kind.damages}

    def inputs(self, key: str) -> Inputs[Any]:
        analysis = self.analysis(key)
        load = analysis.kind.load
        linked = [link for link in analysis.links if link in self.linkable()]
        return Inputs(
            analysis.kind,
            analysis.name,
            analysis.settings,
            self.get(Material, analysis.material) or Material(),
            self.get(Oscillogram, analysis.oscillogram),
            None if analysis.oscillogram or not load else analysis.load or load(),
            {link: self.inputs(link) for link in linked},
            {link: result for link in linked if (result := self.current_result(link))},
        )

    def current_result(self, key: str) -> Result | None:
        """The analysis's result, unless its inputs have changed since."""
        analysis = self.analysis(key)
        is_current = analysis.result and analysis.result.digest == self.inputs(key).digest
        return analysis.result if is_current and not self.correction(key) else None

    def correction(self, key: str) -> str:
        """Why a stored result is out of date although its inputs are unchanged."""
        result = self.analysis(key).result
        if result is None or result.revision >= REVISION:
            return ""
        if result.digest != (inputs := self.inputs(key)).digest:
            return ""
        if stale := next(filter(self.correction, inputs.sources), None):
            return f"it draws on '{self.items[stale].name}', whose method has been corrected"
        return inputs.correction(result)

    def with_changes(self, key: str, **changes: Any) -> "Project":
        return self.with_item(key, replace(self.analysis(key), **changes))

    def remedied(self, key: str, remedy: Remedy) -> "Project":
        """A cleaning step goes into the record, so it serves every analysis of that record."""
        analysis = self.analysis(key)
        settings = validated(analysis.kind.settings, {**dict(analysis.settings), **remedy.settings})
        project, record = (
            self.with_changes(key, settings=settings),
            self.get(Oscillogram, analysis.oscillogram),
        )
        if remedy.clean and record and analysis.oscillogram:
            cleaned = record.made_by(record.recipe.with_step(remedy.clean)).detached()
            return project.with_item(analysis.oscillogram, cleaned)
        return project

    def with_result(self, key: str, result: Result) -> "Project":
        return self.with_changes(key, result=result)

    def merged(self, other: "Project") -> tuple["Project", list[str]]:
        """Add all of another project's items under fresh keys, and give those keys."""
        fresh = {key: new_key() for key in other.items}
        added = {
            fresh[key]: item.rekeyed(fresh) if isinstance(item, Analysis) else item
            for key, item in other.items.items()
        }
        return Project({**self.items, **added}), list(added)

    def with_material(self, material: Material) -> tuple["Project", str]:
        """Add a copy of the material, unless the project has an equal one."""
        for key, own in self.all(Material).items():
            if own == material:
                return self, key
        name = self.unused_name(material.name, Material)
        return self.with_item(key := new_key(), material).renamed(key, name), key

    def with_analysis(self, kind: Kind, oscillogram: str | None) -> tuple["Project", str]:
        """Add an analysis as recommended. A material is chosen only if there is just one."""
        record, materials = self.get(Oscillogram, oscillogram), list(self.all(Material))
        name = self.unused_name(f"{record.name}: {kind.title}" if record else kind.title, Analysis)
        material = materials[0] if len(materials) == 1 else None
        analysis = Analysis(kind, name, kind.new_settings(), material, oscillogram)
        return self.with_item(key := new_key(), analysis), key

    def with_inputs(self, inputs: Inputs[Any]) -> tuple["Project", str]:
        """Add an analysis with its material and oscillogram, and give its key."""
        project, material, oscillogram = self, None, None
        if inputs.material != Material():
            project, material = project.with_material(inputs.material)
        if record := inputs.oscillogram:
            twins = (
                key
                for key, own in self.all(Oscillogram).items()
                if (own.digest, own.notices, own.source, own.recipe, own.names)
                == (record.digest, record.notices, record.source, record.recipe, record.names)
            )
            oscillogram = next(twins, None)
            if oscillogram is None:
                project = project.with_item(oscillogram := new_key(), record)
        links = {}
        for link, source in inputs.sources.items():
            same = (
                key for key in project.linkable() if project.inputs(key).digest == source.digest
            )
            links[link] = next(same, "")
            if not links[link]:
                project, links[link] = project.with_inputs(source)
        name, load = (
            project.unused_name(inputs.name, Analysis),
            inputs.load and inputs.load.relinked(links),
        )
        analysis = Analysis(inputs.kind, name, inputs.settings, material, oscillogram, load)
        return project.with_item(key := new_key(), analysis), key
