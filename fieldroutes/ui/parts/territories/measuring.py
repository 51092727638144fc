"""The market that territories are measured on. It may need streets, so a job makes it."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st

from fieldroutes import geocoding
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import ShopList
from fieldroutes.planning.case.places import is_straight
from fieldroutes.planning.territories import Market, market_of
from fieldroutes.ui import lunch, tab, work
from fieldroutes.ui.parts.widgets import progress
from fieldroutes.ui.runner import BackgroundJob
from fieldroutes.ui.words import t

_JOB = "market"
_WORTH_WAITING = 4  # seconds; a bar that came and went sooner would only flicker
_QUICK_SHOPS = 5_000
_NO_BEARING = ("start_date", "holidays", "country", "keep", "fairness", "compactness", "seconds")


def market(shops: ShopList) -> Market | None:
    """Until it is ready, shows the progress or the failure."""
    job = _job(shops)
    if job.running or job.failure:
        progress.finished(_JOB)
    if not job.running and job.result is None and st.button(t("Try again")):
        work.forget(_JOB)
        st.rerun()
    return job.result


def market_at_hand(shops: ShopList) -> Market | None:
    """For pages that have other work: it opens no streets and asks no server."""
    settings, job = tab.settings(), work.find(_JOB)
    if job and job.subject == _subject(shops):
        return job.result
    looks_up = settings.osm or settings.geocoder or settings.geocoder_url
    is_quick = is_straight(settings) and not looks_up and len(shops) <= _QUICK_SHOPS
    return _job(shops).result if is_quick else None


def _subject(shops: ShopList) -> tuple[Any, ...]:
    plain = {name: getattr(Settings(), name) for name in _NO_BEARING}
    project = tab.project()
    return shops, project.team, replace(tab.settings(), **plain), lunch.minutes()


def _job(shops: ShopList) -> BackgroundJob:
    subject, job = _subject(shops), work.find(_JOB)
    if job and job.subject == subject:
        return job
    settings, corrections = tab.settings(), tab.project().corrections
    team = lunch.given_to(tab.project().team, shops, settings)

    def measure(job: BackgroundJob) -> Market:
        located = geocoding.locate(shops, team, settings, job.monitor, corrections=corrections)
        return market_of(*located, settings, job.monitor)

    work.forget(_JOB)
    job = work.start(_JOB, measure, subject)
    job.wait(_WORTH_WAITING)
    return job
